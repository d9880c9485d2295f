using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace SisrPhase.Tests.Draws;

/// <summary>The exact Z of an input to the first variable y: Z_n = ⟨∂Θ/∂y e^(−inΘ)⟩, and the slopes of Γ_d.</summary>
internal sealed record Response(double Mean, double CriticalDetuning, double InPhase, double Antiphase)
{
    private const int CellsOfCycle = 65536;

    /// <summary>|y_1|, the size of the first harmonic of y.</summary>
    public double FirstHarmonic { get; init; }

    /// <summary>From states with their probability, phase Θ, slope of Θ and y, in so many cells of Θ.</summary>
    public static Response Of(IEnumerable<(double Mass, double Phase, double Slope, double Y)> states, int cells)
    {
        // Each state is shared between the two nearest cells.
        (double[] masses, double[] z, double[] y) = (new double[cells], new double[cells], new double[cells]);
        int Cell(int index) => (index % cells + cells) % cells;
        foreach ((double mass, double phase, double slope, double value) in states)
        {
            double place = phase / Math.Tau * cells - 0.5;
            for (int index = (int)Math.Floor(place); index <= place + 1; index++)
            {
                (int cell, double share) = (Cell(index), mass * (1 - Math.Abs(place - index)));
                (masses[cell], z[cell], y[cell]) = (
                    masses[cell] + share,
                    z[cell] + share * slope,
                    y[cell] + share * value
                );
            }
        }

        // Γ(φ) = ⟨Z(θ + φ) y(θ)⟩ up to a constant, and Γ_d(φ) = Γ(φ) − Γ(−φ).
        double total = masses.Sum();
        double Gamma(int lag) => Enumerable.Range(0, cells).Sum(i => z[Cell(i + lag)] * y[i] / masses[i]) / total;
        double SlopeAt(int lag) => (Gamma(lag + 1) - Gamma(lag - 1)) / (Math.Tau / cells);
        double First(IEnumerable<double> values) =>
            values
                .Select((value, i) => Complex.FromPolarCoordinates(value, -Math.Tau * i / cells))
                .Aggregate(Complex.Add)
                .Magnitude;
        return new(z.Sum() / total, First(z) / total, SlopeAt(0), SlopeAt(cells / 2))
        {
            FirstHarmonic = First(y.Zip(masses, (sum, mass) => sum / mass)) / cells,
        };
    }

    /// <summary>From Z and y as functions of the time in one turn of a cycle.</summary>
    public static Response OnCycle(double period, Func<double, double> z, Func<double, double> y) =>
        Of(
            from index in Enumerable.Range(0, CellsOfCycle)
            let share = (index + 0.5) / CellsOfCycle
            select (1.0, Math.Tau * share, z(share * period), y(share * period)),
            CellsOfCycle
        );
}

/// <summary>An oscillator whose answer has the ω_e and D_e of whole turns, with its noise.</summary>
/// <param name="Problem">Its first variable takes the input.</param>
/// <param name="Period">Of the cycle without the noise.</param>
/// <param name="OfCycle">Z of that cycle.</param>
/// <param name="WithNoise">Z of the mean-return-time phase. Null where the noise is too weak to change Z.</param>
internal sealed record KnownResponse(Problem Problem, double Period, Response OfCycle, Response? WithNoise = null)
{
    public int SpikesPerCycle { get; init; } = 1;

    /// <summary>The variable that spikes, and one that does so once in a turn. Null if the first does both.</summary>
    public (string All, string OncePerTurn)? Spikes { get; init; }

    /// <summary>Whether D_e differs by over its tolerance from that of the first order in the noise.</summary>
    public bool IsNoiseStrong { get; init; }

    public string Input => Problem.Equations[0].Variable;

    /// <summary>Its file in random units, with the units of the input and of time.</summary>
    public (string Text, double OfInput, double OfTime) Disguised(Sampler random)
    {
        double step = Problem.Step * random.LogUniform(0.5, 2);
        string text = new OdeFile(Problem, random).Write(step, random.LogUniform(10, 100) * Period);
        double Unit(string name) =>
            double.Parse(Regex.Match(text, $@"\bu{name}=([^,\n]+)").Groups[1].Value, CultureInfo.InvariantCulture);
        return (text, Unit(Input), Unit("t"));
    }
}
