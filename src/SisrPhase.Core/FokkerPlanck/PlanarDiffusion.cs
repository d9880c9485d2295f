using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.FokkerPlanck;

/// <summary>The drift at a point, and the rates at which noise adds variance and covariance there.</summary>
internal readonly record struct Coefficients(double DriftX, double DriftY, double NoiseX, double NoiseY, double Cross)
{
    public bool IsFinite => double.IsFinite(DriftX + DriftY + NoiseX + NoiseY + Cross);

    /// <summary>Those of x and y − shear · x.</summary>
    public Coefficients Sheared(double shear) =>
        this with
        {
            DriftY = DriftY - (shear * DriftX),
            NoiseY = Math.Max(NoiseY - (2 * shear * Cross) + (shear * shear * NoiseX), 0),
            Cross = Cross - (shear * NoiseX),
        };
}

/// <summary>A range of one variable.</summary>
internal readonly record struct Interval(double From, double To)
{
    public static Interval All { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => To - From;

    public bool Holds(double value) => value >= From && value <= To;

    public double Clamp(double value) => Math.Clamp(value, From, To);

    /// <summary>The range with a share of its width added on either side.</summary>
    public Interval Widened(double share) => new(From - (share * Width), To + (share * Width));
}

/// <summary>
/// An Itô diffusion in the plane. Spikes are counted in x, as it rises from the one level through the other.
/// </summary>
/// <param name="InSystem">The coefficients in the system's own variables.</param>
/// <param name="Levels">The rearm level and the threshold.</param>
internal sealed record PlanarDiffusion(Func<double, double, Coefficients> InSystem, Interval Levels)
{
    /// <summary>
    /// The solver's y is the system's less this times x. That sets upright a density that lies along a diagonal.
    /// </summary>
    public double Shear { get; init; }

    /// <summary>A first guess at where x and y stay.</summary>
    public required (Interval X, Interval Y) Guess { get; init; }

    /// <summary>Where x and y can be at all. Nothing passes an end of these.</summary>
    public (Interval X, Interval Y) Walls { get; init; } = (Interval.All, Interval.All);

    /// <summary>About the time that a turn takes.</summary>
    public double Time { get; init; } = 1;

    /// <summary>Whether the input enters x, and not y.</summary>
    public bool IsInputX { get; init; }

    /// <summary>The mean phase at a spike, which fixes the origin of θ.</summary>
    public double SpikePhase { get; init; }

    /// <summary>The likely cause, should no box hold the density.</summary>
    public Warning? WhyUnbounded { get; init; }

    /// <summary>Why what it counts may be no spikes, or null.</summary>
    public Warning? LevelWarning { get; init; }

    public static Func<double, double, Coefficients> Of(Neuron neuron) =>
        (x, y) => new((Nullcline.F(x) - y) / neuron.Epsilon, x + neuron.A, neuron.Noise / neuron.Epsilon, 0, 0);

    public static Func<double, double, Coefficients> Of(OdeSystem system, int spike)
    {
        (NoisyRate ofX, NoisyRate ofY) = (system.Model.Rates[spike], system.Model.Rates[1 - spike]);
        Term cross = ofX.Factors.Aggregate((Term)0, (sum, own) =>
            sum + (own.Value * ofY.Factors.GetValueOrDefault(own.Key, 0))
        );
        Formulas all = system.Values.Bind(("diffusion", spike), () =>
            [ofX.Drift, ofY.Drift, ofX.Intensity, ofY.Intensity, cross]
        );
        var order = new Nondimensionalisation { Fast = spike };
        return (x, y) =>
        {
            double[] at = all(order.State(x, y));
            return new Coefficients(at[0], at[1], at[2], at[3], at[4]);
        };
    }

    /// <summary>The coefficients in the solver's variables.</summary>
    public Coefficients At(double x, double y) => InSystem(x, y + (Shear * x)).Sheared(Shear);
}
