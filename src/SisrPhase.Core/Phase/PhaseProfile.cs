using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;

namespace SisrPhase.Phase;

/// <summary>What phase reduction keeps of an oscillator: the sensitivity Z_y(θ) and the waveform y(θ).</summary>
/// <remarks>Both are means over equal cells of phase, so that integrals across a discontinuity stay accurate.</remarks>
public sealed class PhaseProfile
{
    /// <summary>The usual number of cells.</summary>
    internal const int FineCells = 4096;

    // Γ's coefficients fall as 1/n³, so the rest would add less than 1e-5.
    private const int Harmonics = 512;

    // The standard deviation of a Gaussian whose series has died out at the highest harmonic of the cells.
    private const double BlurredCells = 1.2;

    internal PhaseProfile(IEnumerable<OrbitPiece> pieces, int cells)
    {
        Sensitivity = new double[cells];
        Waveform = new double[cells];
        double[] weights = new double[cells];
        foreach (OrbitPiece piece in pieces)
        {
            double from = Math.Min(piece.From, piece.To) * cells / Math.Tau;
            double to = Math.Max(Math.Max(piece.From, piece.To) * cells / Math.Tau, from + 1e-9);
            for (double edge = Math.Floor(from); edge < to; edge++)
            {
                int cell = (int)(edge - (cells * Math.Floor(edge / cells)));
                double weight = piece.Weight * (Math.Min(to, edge + 1) - Math.Max(from, edge)) / (to - from);
                weights[cell] += weight;
                Sensitivity[cell] += weight * piece.Sensitivity;
                Waveform[cell] += weight * piece.Y;
            }
        }

        double total = weights.Sum();
        for (int cell = 0; cell < cells; cell++)
        {
            Sensitivity[cell] *= cells / total;
            Waveform[cell] = weights[cell] > 0 ? Waveform[cell] / weights[cell] : Waveform[Math.Max(cell - 1, 0)];
        }
    }

    private PhaseProfile(double[] sensitivity, double[] waveform) => (Sensitivity, Waveform) = (sensitivity, waveform);

    internal double[] Sensitivity { get; }

    internal double[] Waveform { get; }

    /// <summary>
    /// Independent errors e_k(θ) of Z, whose covariance is Σ_k e_k(θ) e_k(θ′). A theory's Z has none.
    /// </summary>
    internal IReadOnlyList<Func<double, double>> Errors { get; init; } = [];

    /// <summary>⟨Z_y y⟩, the part of diffusive coupling that does not depend on the partner.</summary>
    internal double SelfCoupling => Sensitivity.Zip(Waveform, (z, y) => z * y).Average();

    /// <summary>
    /// The profile for the input variable of the problem that the cycle was solved for. A cycle of a
    /// <see cref="HybridSystem"/> has no such variable, and takes its second, as the neuron does, or else its only one.
    /// </summary>
    public static PhaseProfile Of(HybridCycle cycle) =>
        Of(cycle, cycle.Input ?? Math.Min(cycle.State(0).Length - 1, 1));

    /// <summary>The profile for an input to one variable, counted from 0.</summary>
    /// <exception cref="ParameterException">There is no such variable.</exception>
    public static PhaseProfile Of(HybridCycle cycle, int input) =>
        new(Pieces(cycle, new Limit("input", 0, cycle.State(0).Length - 1).Check(input)), FineCells);

    /// <summary>The profile of the mean-return-time phase, averaged over the stationary density.</summary>
    public static PhaseProfile Of(KineticTheory theory) => new(theory.Pieces(), FineCells);

    /// <summary>From a table of Z, with no waveform. Straight lines join its values.</summary>
    /// <param name="sensitivity">Z at the centres of equal cells of θ, from 0 to 2π.</param>
    /// <param name="errors">
    /// Independent errors e_k of Z, each as such a table. The covariance of Z is Σ_k e_k(θ) e_k(θ′).
    /// </param>
    /// <exception cref="ParameterException">A table is empty, or has a value that is not finite.</exception>
    public static PhaseProfile OfTable(
        IReadOnlyList<double> sensitivity,
        params IReadOnlyList<IReadOnlyList<double>> errors
    )
    {
        static Func<double, double> Curve(IReadOnlyList<double> error)
        {
            double[] cells = Resampled(error, FineCells, "errors");
            return phase => cells[CellAmong(FineCells, phase)];
        }

        return new PhaseProfile(Resampled(sensitivity, FineCells, "sensitivity"), new double[FineCells])
        {
            Errors = [.. errors.Select(Curve)],
        };
    }

    /// <summary>Z at a phase, with its standard error.</summary>
    public Estimate At(double phase) =>
        new(Sensitivity[Cell(phase)], Math.Sqrt(Errors.Sum(error => error(phase) * error(phase))));

    /// <summary>Z as its mean over each of so many equal cells of phase, or over its own if those are fewer.</summary>
    public IEnumerable<(double Phase, double Sensitivity)> Points(int cells)
    {
        int merged = Math.Max(Sensitivity.Length / Math.Max(cells, 1), 1);
        return Sensitivity
            .Chunk(merged)
            .Select(
                (values, i) =>
                    (Math.Tau * ((i * merged) + (values.Length / 2.0)) / Sensitivity.Length, values.Average())
            );
    }

    /// <summary>Γ_p(φ) = ⟨Z_y(φ + ψ) sin ψ⟩, for Eq. (7).</summary>
    public CouplingFunction Forcing() => new([0, Spectrum(Sensitivity, 1)[1] * Complex.ImaginaryOne / 2]);

    /// <summary>Γ_p(φ) = ⟨Z_y(φ + ψ) W(ψ)⟩, with all the harmonics that the cells hold.</summary>
    public CouplingFunction Forcing(Waveform waveform)
    {
        // A short pulse shows each jump of Z, and a series that is cut off would overshoot it. So Γ is blurred a
        // little.
        int harmonics = (Sensitivity.Length / 2) - 1;
        double blur = BlurredCells * Math.Tau / Sensitivity.Length;
        Complex[] ofWaveform = waveform.Spectrum(harmonics);
        Complex Coefficient(Complex z, int n) =>
            z * Complex.Conjugate(ofWaveform[n]) * Math.Exp(-n * n * blur * blur / 2);

        return CouplingFunction.Trimmed([.. Spectrum(Sensitivity, harmonics).Select(Coefficient)]);
    }

    /// <summary>
    /// Γ(φ) = ⟨Z_y(φ + ψ) (y(ψ) − y(φ + ψ))⟩. Its <see cref="CouplingFunction.Antisymmetric"/> part is Γ_d of Eq. (9).
    /// </summary>
    public CouplingFunction Coupling()
    {
        Complex[] coefficients = Correlation(Sensitivity, Waveform);
        coefficients[0] -= SelfCoupling;
        return new CouplingFunction(coefficients);
    }

    /// <summary>A cycle in short pieces, as seen by an input to one of its variables.</summary>
    internal static IEnumerable<OrbitPiece> Pieces(HybridCycle cycle, int input)
    {
        // A burster has many arcs, and each then needs fewer pieces.
        int pieces = Math.Max(2 * FineCells / Math.Max(cycle.JumpPhases.Count / 4, 1), FineCells / 8);
        for (int arc = 0; arc < cycle.JumpPhases.Count; arc++)
        {
            for (int i = 0; i < pieces; i++)
            {
                double start = cycle.PhaseOn(arc, (double)i / pieces);
                double end = cycle.PhaseOn(arc, (i + 1.0) / pieces);
                double middle = (i + 0.5) / pieces;
                double sensitivity = cycle.SensitivityOn(arc, middle)[input];
                yield return new OrbitPiece(start, end, end - start, sensitivity, cycle.StateOn(arc, middle)[input]);
            }
        }
    }

    /// <summary>The cell that holds an unwrapped phase. The number of cells is a power of two.</summary>
    internal int Cell(double phase) => CellAmong(Sensitivity.Length, phase);

    internal PhaseProfile WithWaveform(double[] means) => new(Sensitivity, means) { Errors = Errors };

    /// <summary>A periodic table at the centres of so many cells. The name is for an error.</summary>
    internal static double[] Resampled(IReadOnlyList<double> table, int cells, string name)
    {
        if (table.Count == 0 || !table.All(double.IsFinite))
        {
            throw new ParameterException(name, "must have at least one value, and only finite ones.");
        }

        double At(int cell)
        {
            double place = ((cell + 0.5) * table.Count / cells) - 0.5 + table.Count;
            int before = (int)place;
            return Interpolation.Lerp(table[before % table.Count], table[(before + 1) % table.Count], place - before);
        }

        return [.. Enumerable.Range(0, cells).Select(At)];
    }

    /// <summary>The Fourier coefficients of ⟨first(φ + ψ) second(ψ)⟩.</summary>
    internal static Complex[] Correlation(double[] first, double[] second)
    {
        int harmonics = Math.Min(Harmonics, first.Length / 4);
        return [.. Spectrum(first, harmonics).Zip(Spectrum(second, harmonics), (z, y) => z * Complex.Conjugate(y))];
    }

    /// <summary>c_n = ⟨value(θ) e^(−inθ)⟩ for n from 0 to the given harmonic.</summary>
    internal static Complex[] Spectrum(double[] cells, int harmonics)
    {
        Complex[] transform = [.. cells.Select(value => new Complex(value / cells.Length, 0))];
        Fourier.Forward(transform, FourierOptions.NoScaling);

        // A cell's value stands at its centre.
        Complex HalfCell(int n) => Complex.FromPolarCoordinates(1, -Math.PI * n / cells.Length);
        return [.. transform.Take(harmonics + 1).Select((c, n) => c * HalfCell(n))];
    }

    private static int CellAmong(int cells, double phase) =>
        (int)((long)Math.Floor(phase * (cells / Math.Tau)) & (cells - 1));
}
