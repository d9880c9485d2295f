using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Experiments.Surveying;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Problems;

/// <summary>
/// Poses equations to the Fokker–Planck solver, with the spikes and the origin of phase that their simulations have.
/// </summary>
internal static class PlanarPosing
{
    // The first box is wider than the states that were seen by this share, on either side.
    private const double Margin = 0.1;

    // A shear must take more than this share off the variance of y, and off that of its rate.
    private const double LeastGainOfShear = 0.25;

    public static Warning WithoutNoise =>
        Warning.Refusal(
            "The Fokker–Planck solver needs noise, and there is none.",
            $"For a limit cycle use {SettingNames.Adjoint}."
        );

    public static Warning? WhyNot(OdeSystem system)
    {
        static Warning Missing(string need) =>
            Warning.Refusal(
                $"The Fokker–Planck solver needs {need}.",
                $"Use {SettingNames.Simulation}, which takes any system."
            );

        return system switch
        {
            { Variables.Count: not 2 } => Missing($"two variables, but {system.Name} has {system.Variables.Count}"),
            { Model.Options.Angles: [var angle, ..] } => OfAngle(angle.Text),
            { Resets.Count: > 0 } => Missing($"a flow with no reset, but {system.Name} has one"),
            { DependsOnTime: true } => Warning.Refusal(
                $"The Fokker–Planck solver needs equations without t, but {system.Name} depends on it.",
                $"Give {SettingNames.HeldTime}, or use {SettingNames.Simulation}."
            ),
            { IsNoiseless: true } => WithoutNoise,
            { SpikeQuantity: { } quantity } => Missing($"spikes of a variable, but {quantity.Name} is none"),
            { Model.Walls.Length: > 0 }
                when system.Model.Rates[0].Factors.Keys.Intersect(system.Model.Rates[1].Factors.Keys).Any() => Missing(
                "independent noises between walls, but one wiener enters both variables"
            ),
            _ => null,
        };
    }

    public static PlanarDiffusion Of(OdeSystem system, PhasePortrait portrait, Survey survey)
    {
        (double X, double Y)[] visited =
        [
            .. survey.Landmarks.Select(state => (state[portrait.Spike], state[1 - portrait.Spike])),
        ];
        (Interval X, Interval Y) walls = (
            WallsOf(system, portrait.Spike, survey.Landmarks),
            WallsOf(system, 1 - portrait.Spike, survey.Landmarks)
        );
        var uses = new Dependencies(system.Values, Term.Variable(portrait.Spike));
        Func<double, double, Coefficients> coefficients = PlanarDiffusion.Of(system, portrait.Spike);

        // The box must follow a wall of y, and the slow motion between two wells.
        double shear = walls.Y == Interval.All && portrait.Scaling is null ? ShearOf(visited, coefficients) : 0;
        Interval ofSpike = Around(walls.X, [survey.Rearm, survey.Threshold, .. visited.Select(at => at.X)]);
        return new PlanarDiffusion(coefficients, new Interval(survey.Rearm, survey.Threshold))
        {
            Shear = shear,
            Guess = (ofSpike, Around(walls.Y, visited.Select(at => at.Y - (shear * at.X)))),
            Walls = walls,
            WhyUnbounded = Enumerable
                .Range(0, 2)
                .Where(uses.IsUnwrappedAngle)
                .Select(angle => OfAngle(system.Variables[angle]))
                .FirstOrDefault(),
            Time = survey.Units.Time,
            IsInputX = portrait.Input == portrait.Spike,
            SpikePhase = portrait.IsCycleHybrid
                ? portrait.Matching.Value.Cycle.JumpPhase
                : survey.Turn?.SpikePhase ?? 0,
            LevelWarning = survey.LevelWarning,
        };
    }

    // The slope of y against x, if both the states and the flow lie along it, and else 0.
    private static double ShearOf((double X, double Y)[] states, Func<double, double, Coefficients> coefficients)
    {
        double[] xs = [.. states.Select(at => at.X)];
        double slope = xs.Covariance(states.Select(at => at.Y)) / xs.Variance();
        bool Narrows(IEnumerable<(double X, double Y)> points) =>
            points.Select(at => at.Y - (slope * at.X)).Variance()
            < (1 - LeastGainOfShear) * points.Select(at => at.Y).Variance();

        var rates = states.Select(at => coefficients(at.X, at.Y)).Select(at => (at.DriftX, at.DriftY));
        return Narrows(states) && Narrows(rates) ? slope : 0;
    }

    private static Warning OfAngle(string name) =>
        Warning.Refusal(
            $"{name} is an angle, and the Fokker–Planck solver has no periodic boundary.",
            $"Use {SettingNames.Simulation}, or {SettingNames.Walls} if it should stay between two values."
        );

    // Those that were given. Or else 0, for a concentration: its noise vanishes there, and its drift points back.
    private static Interval WallsOf(OdeSystem system, int variable, IEnumerable<double[]> visited)
    {
        if (Array.Find(system.Model.Walls, wall => wall.Variable == variable) is { } given)
        {
            return new Interval(given.Low, given.High);
        }

        bool StaysPositive(double[] state)
        {
            double[] atZero = [.. state];
            atZero[variable] = 0;
            return state[variable] > 0
                && system.NoiseIntensities(atZero)[variable] == 0
                && system.Drift(atZero)[variable] >= 0;
        }

        return visited.All(StaysPositive) ? Interval.All with { From = 0 } : Interval.All;
    }

    private static Interval Around(Interval walls, IEnumerable<double> values)
    {
        (double low, double high) = (values.Min(), values.Max());
        double margin = high > low ? Margin * (high - low) : Math.Max(Math.Abs(low), 1);
        return new Interval(walls.Clamp(low - margin), walls.Clamp(high + margin));
    }
}
