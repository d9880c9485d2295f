using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// Eq. (5) with any coupling: dθ_i/dt gains μ Σ_j w_ij Z(θ_i) · G(X(θ_i), X(θ_j)). It needs no equations, but only
/// tables over equal cells of the phase, whose number is a power of two.
/// </summary>
/// <param name="Plan">The signals and sums.</param>
/// <param name="Signals">Each of the node's signals.</param>
/// <param name="Sensitivities">What multiplies each sum in dθ/dt: Z times the receiver's part of G.</param>
/// <param name="NoiseSensitivities">√D Z for each common noise.</param>
internal sealed record PhaseCoupling(
    SignalPlan Plan,
    double[][] Signals,
    double[][] Sensitivities,
    double[][] NoiseSensitivities
) : NodeCoupling(Plan)
{
    /// <summary>The cell of a table that holds a phase.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CellOf(double phase, int cells) =>
        double.ConvertToIntegerNative<int>(Math.Floor(phase * (cells / Math.Tau))) & (cells - 1);

    public override ICoupledBlock BlockOf(Population population, Oscillator[] members, StepSchedule schedule) =>
        new Tables(population, members, schedule, [.. members.Select(member => (PhaseCoupling)member.Coupling!)]);

    private sealed class Tables(
        Population population,
        Oscillator[] members,
        StepSchedule schedule,
        PhaseCoupling[] nodes
    ) : Block(population, members, schedule, nodes[0].NoiseSensitivities.Length)
    {
        // By row, and then by lane.
        private readonly double[][][] signalTables = ByRow(nodes, node => node.Signals);
        private readonly double[][][] sensitivityTables = ByRow(nodes, node => node.Sensitivities);
        private readonly double[] signals = new double[nodes[0].Signals.Length * Width];
        private readonly double[] sums = new double[nodes[0].Sensitivities.Length * Width];
        private readonly int[] cellCounts = [.. nodes.Select(node => node.Sensitivities[0].Length)];
        private readonly int[] cells = new int[nodes.Length];

        public override Span<double> Sums(int stage) => sums;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override ReadOnlySpan<double> SignalsOfOutputs()
        {
            ReadOnlySpan<float> phases = Population.Output.Span;
            int[] own = cells;
            for (int lane = 0; lane < own.Length; lane++)
            {
                own[lane] = CellOf(phases[lane], cellCounts[lane]);
            }

            for (int row = 0; row < signalTables.Length; row++)
            {
                double[][] tables = signalTables[row];
                Span<double> sent = signals.AsSpan(row * Width, own.Length);
                for (int lane = 0; lane < own.Length; lane++)
                {
                    sent[lane] = tables[lane][own[lane]];
                }
            }

            return signals;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInputs()
        {
            Span<double> inputs = stackalloc double[Width];
            int[] own = cells;
            for (int row = 0; row < sensitivityTables.Length; row++)
            {
                double[][] tables = sensitivityTables[row];
                ReadOnlySpan<double> received = sums.AsSpan(row * Width, own.Length);
                for (int lane = 0; lane < own.Length; lane++)
                {
                    inputs[lane] += tables[lane][own[lane]] * received[lane];
                }
            }

            Population.Input.WriteRow(0, inputs);
        }

        protected override double NoiseFactor(int noise, int lane) =>
            nodes[lane].NoiseSensitivities[noise][cells[lane]];

        private static double[][][] ByRow(PhaseCoupling[] nodes, Func<PhaseCoupling, double[][]> tablesOf) =>
            [.. tablesOf(nodes[0]).Select((_, row) => nodes.Select(node => tablesOf(node)[row]).ToArray())];
    }
}
