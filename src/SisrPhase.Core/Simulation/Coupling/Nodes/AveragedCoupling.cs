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

    private static int VectorsInRow => LaneRows.Width / Vector<double>.Count;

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

    /// <summary>A complex number in each lane of a vector.</summary>
    private readonly record struct Complexes(Vector<double> Real, Vector<double> Imaginary)
    {
        public Complexes Conjugate => new(Real, -Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Complexes operator +(Complexes left, Complexes right) =>
            new(left.Real + right.Real, left.Imaginary + right.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Complexes operator *(Complexes left, Complexes right) =>
            new(
                (left.Real * right.Real) - (left.Imaginary * right.Imaginary),
                (left.Real * right.Imaginary) + (left.Imaginary * right.Real)
            );

        /// <summary>The imaginary parts are in the row after the real ones.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Complexes At(Span<Vector<double>> rows, int real) => new(rows[real], rows[real + VectorsInRow]);
    }

    /// <summary>A series has the rows c_0, Re c_1, Im c_1, Re c_2 and so on.</summary>
    private sealed class Series : Block
    {
        private readonly AveragedCoupling[] nodes;
        private readonly int harmonics;
        private readonly bool[] hasSignal;
        private readonly double[] receivers;
        private readonly double[] senders;

        // The rows cos θ and sin θ.
        private readonly double[] turns = new double[2 * Width];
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
            signals = new double[senders.Length];
            sums = new double[receivers.Length];
        }

        private int VectorsInSeries => ((2 * harmonics) + 1) * VectorsInRow;

        public override Span<double> Sums(int stage) => sums;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override ReadOnlySpan<double> SignalsOfOutputs()
        {
            for (int lane = 0; lane < nodes.Length; lane++)
            {
                (turns[Width + lane], turns[lane]) = Math.SinCos(Population.Output[lane]);
            }

            Span<Vector<double>> b = Vectors(senders);
            Span<Vector<double>> sent = Vectors(signals);
            for (int series = 0; series < sent.Length; series += VectorsInSeries)
            {
                for (int lanes = 0; lanes < VectorsInRow; lanes++)
                {
                    int first = series + lanes;
                    sent[first] = b[first];
                    Complexes turn = Complexes.At(Vectors(turns), lanes);
                    Complexes power = turn;
                    for (int at = first + VectorsInRow; at < series + VectorsInSeries; at += 2 * VectorsInRow)
                    {
                        (sent[at], sent[at + VectorsInRow]) = Complexes.At(b, at) * power;
                        power *= turn;
                    }
                }
            }

            return signals;
        }

        // A_0 S_0 + 2 Re Σ_n A_n conj(S_n) e^(inθ) by Horner's rule, where S_n is the sum of the senders' B_n e^(inθ).
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInputs()
        {
            Span<Vector<double>> inputs = stackalloc Vector<double>[VectorsInRow];
            Span<Vector<double>> a = Vectors(receivers);
            Span<Vector<double>> s = Vectors(sums);
            int series = 0;
            foreach (bool hasHarmonics in hasSignal)
            {
                int length = hasHarmonics ? VectorsInSeries : VectorsInRow;
                for (int lanes = 0; lanes < VectorsInRow; lanes++)
                {
                    int first = series + lanes;
                    Complexes turn = Complexes.At(Vectors(turns), lanes);
                    Complexes total = default;
                    for (int at = first + length - (2 * VectorsInRow); at > first; at -= 2 * VectorsInRow)
                    {
                        total = (total + (Complexes.At(a, at) * Complexes.At(s, at).Conjugate)) * turn;
                    }

                    inputs[lanes] += (a[first] * s[first]) + (2.0 * total.Real);
                }

                series += length;
            }

            Population.Input.WriteRow(0, MemoryMarshal.Cast<Vector<double>, double>(inputs));
        }

        protected override double NoiseFactor(int noise, int lane)
        {
            double[] table = nodes[lane].NoiseSensitivities[noise];
            return table[PhaseCoupling.CellOf(Population.Output[lane], table.Length)];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Span<Vector<double>> Vectors(Span<double> rows) =>
            MemoryMarshal.Cast<double, Vector<double>>(rows);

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
