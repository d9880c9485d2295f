using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>The Fourier coefficients of one sum's part of Γ, for n from 0.</summary>
/// <param name="Receiver">A_n, of Z times the receiver's part of the coupling.</param>
/// <param name="Sender">B_n, of the sender's signal. Null for a sum with no signal, which needs only A_0.</param>
internal sealed record AveragedTerm(Complex[] Receiver, Complex[]? Sender);

/// <summary>
/// Eq. (9) with any coupling. Each sum's part of Γ_ij(θ_i − θ_j) is Σ_n A_in e^(inθ_i) conj(B_jn e^(inθ_j)). So a node
/// sends B_0, and the real and imaginary parts of each further B_n e^(inθ).
/// </summary>
/// <remarks>
/// A common noise is not averaged. It enters as Z(θ) dW, whose correlation between nodes averages to g.
/// </remarks>
/// <param name="Unaveraged">The plan of the coupling before averaging.</param>
/// <param name="Terms">One for each of that plan's sums, up to <see cref="MostHarmonics"/>.</param>
/// <param name="NoiseSensitivities">√D Z for each common noise, over the cells of the phase.</param>
internal sealed record AveragedCoupling(SignalPlan Unaveraged, AveragedTerm[] Terms, double[][] NoiseSensitivities)
    : NodeCoupling(Unaveraged)
{
    /// <summary>Each harmonic costs two signals. So many resolve a spike that lasts 1% of the period.</summary>
    public const int MostHarmonics = 64;

    // The harmonics that are left out may add up to this share of Γ's variation.
    private const double Tolerance = 1e-3;

    private int Harmonics { get; init; }

    /// <summary>The couplings of the kinds of node in one run, with the harmonics that any two of them need.</summary>
    public static AveragedCoupling[] Truncated(IReadOnlyList<AveragedCoupling> kinds)
    {
        double SizeOf(int n) =>
            Enumerable
                .Range(0, kinds[0].Terms.Length)
                .Where(sum => kinds[0].Terms[sum].Sender is not null)
                .Sum(sum =>
                    kinds.Max(kind => kind.Terms[sum].Receiver[n].Magnitude)
                    * kinds.Max(kind => kind.Terms[sum].Sender![n].Magnitude)
                );

        double[] sizes = [.. Enumerable.Range(1, MostHarmonics).Select(SizeOf)];
        int harmonics = Enumerable
            .Range(1, MostHarmonics)
            .First(kept => sizes[kept..].Sum() <= Tolerance * sizes.Sum());
        SignalPlan plan = PlanOf(kinds[0].Unaveraged, harmonics);
        return [.. kinds.Select(kind => kind with { Plan = plan, Harmonics = harmonics })];
    }

    public override ICoupledBlock BlockOf(Population population, Oscillator[] members, StepSchedule schedule) =>
        new Series(population, members, schedule, [.. members.Select(member => (AveragedCoupling)member.Coupling!)]);

    private static SignalPlan PlanOf(SignalPlan plan, int harmonics)
    {
        int signals = 0;
        IEnumerable<EdgeSum> ChannelsOf(EdgeSum sum) =>
            sum.IsConstant
                ? [sum]
                : Enumerable.Range(0, (2 * harmonics) + 1).Select(_ => new EdgeSum(sum.OfEdge, signals++, Joint: null));

        EdgeSum[] sums = [.. plan.Sums.SelectMany(ChannelsOf)];
        return new SignalPlan([.. Enumerable.Repeat(new Signal(IsSent: true), signals)], sums, plan.Columns);
    }

    /// <summary>A series has the rows c_0, Re c_1, Im c_1, Re c_2 and so on.</summary>
    private sealed class Series : Block
    {
        private readonly AveragedCoupling[] nodes;
        private readonly int harmonics;
        private readonly bool[] hasSignal;
        private readonly double[] receivers;
        private readonly double[] senders;

        // The series of e^(inθ), from n = 1.
        private readonly double[] powers;
        private readonly double[] signals;
        private readonly double[] sums;

        public Series(Population population, Oscillator[] members, StepSchedule schedule, AveragedCoupling[] nodes)
            : base(population, members, schedule, nodes[0].NoiseSensitivities.Length)
        {
            this.nodes = nodes;
            harmonics = nodes[0].Harmonics;
            hasSignal = [.. nodes[0].Terms.Select(term => term.Sender is not null)];
            receivers = RowsOf(term => term.Sender is null ? [term.Receiver[0].Real] : Parts(term.Receiver));
            senders = RowsOf(term => term.Sender is null ? [] : Parts(term.Sender));
            powers = new double[2 * harmonics * Width];
            signals = new double[senders.Length];
            sums = new double[receivers.Length];
        }

        private static int VectorsInRow => Width / Vector<double>.Count;

        public override Span<double> Sums(int stage) => sums;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override ReadOnlySpan<double> SignalsOfOutputs()
        {
            FindPowers();
            int rowsInSeries = (2 * harmonics) + 1;
            for (int first = 0; first < signals.Length / Width; first += rowsInSeries)
            {
                Row(senders, first).CopyTo(Row(signals, first));
                for (int n = 0; n < harmonics; n++)
                {
                    int row = first + 1 + (2 * n);
                    Multiply(Rows(senders, row), Rows(powers, 2 * n), Rows(signals, row));
                }
            }

            return signals;
        }

        // A_0 S_0 + 2 Re Σ_n A_n e^(inθ) conj(S_n), where S_n is the sum of the neighbours' B_n e^(inθ).
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInputs()
        {
            Span<Vector<double>> inputs = stackalloc Vector<double>[VectorsInRow];
            Span<Vector<double>> turned = stackalloc Vector<double>[2 * VectorsInRow];
            int row = 0;
            foreach (bool isSeries in hasSignal)
            {
                AddProducts(Row(receivers, row), Row(sums, row), factor: 1, inputs);
                row++;
                for (int n = 0; isSeries && n < harmonics; n++, row += 2)
                {
                    Multiply(Rows(receivers, row), Rows(powers, 2 * n), turned);
                    AddProducts(turned, Row(sums, row), factor: 2, inputs);
                    AddProducts(turned[VectorsInRow..], Row(sums, row + 1), factor: 2, inputs);
                }
            }

            Population.Input.WriteRow(0, MemoryMarshal.Cast<Vector<double>, double>(inputs));
        }

        protected override double NoiseFactor(int noise, int lane)
        {
            double[] table = nodes[lane].NoiseSensitivities[noise];
            return table[PhaseCoupling.CellOf(Population.Output[lane], table.Length)];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Span<Vector<double>> Row(double[] rows, int row) =>
            MemoryMarshal.Cast<double, Vector<double>>(rows.AsSpan(row * Width, Width));

        // A row of real parts, and the row of imaginary parts after it.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Span<Vector<double>> Rows(double[] rows, int row) =>
            MemoryMarshal.Cast<double, Vector<double>>(rows.AsSpan(row * Width, 2 * Width));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Multiply(
            Span<Vector<double>> left,
            Span<Vector<double>> right,
            Span<Vector<double>> product
        )
        {
            for (int real = 0; real < VectorsInRow; real++)
            {
                int imaginary = real + VectorsInRow;
                (product[real], product[imaginary]) = (
                    (left[real] * right[real]) - (left[imaginary] * right[imaginary]),
                    (left[real] * right[imaginary]) + (left[imaginary] * right[real])
                );
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void AddProducts(
            Span<Vector<double>> left,
            Span<Vector<double>> right,
            double factor,
            Span<Vector<double>> total
        )
        {
            for (int at = 0; at < VectorsInRow; at++)
            {
                total[at] += factor * left[at] * right[at];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FindPowers()
        {
            for (int lane = 0; lane < nodes.Length; lane++)
            {
                (powers[Width + lane], powers[lane]) = Math.SinCos(Population.Output[lane]);
            }

            for (int n = 1; n < harmonics; n++)
            {
                Multiply(Rows(powers, 2 * (n - 1)), Rows(powers, 0), Rows(powers, 2 * n));
            }
        }

        private double[] Parts(Complex[] series) =>
            [series[0].Real, .. MemoryMarshal.Cast<Complex, double>(series.AsSpan(1, harmonics))];

        private double[] RowsOf(Func<AveragedTerm, double[]> partsOf)
        {
            double[][] ofLane = [.. nodes.Select(node => node.Terms.SelectMany(partsOf).ToArray())];
            double[] rows = new double[ofLane[0].Length * Width];
            foreach ((int lane, double[] parts) in ofLane.Index())
            {
                for (int row = 0; row < parts.Length; row++)
                {
                    rows[(row * Width) + lane] = parts[row];
                }
            }

            return rows;
        }
    }
}
