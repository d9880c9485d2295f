using SisrPhase.Equations;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Problems;

/// <summary>An event that noise may add to a turn of the cycle, or take from it.</summary>
/// <param name="Event">What the cycle does there, such as "misses a reset".</param>
/// <param name="Margin">By how many standard deviations of the noise's spread.</param>
internal sealed record NearMiss(string Event, double Margin)
{
    /// <summary>A bound on its probability in one turn, which allows for a path that tries several times.</summary>
    public double Chance => Math.Exp(-Margin * Margin / 2);
}

/// <summary>Finds the resets, switches and spike levels that a limit cycle misses, or only grazes.</summary>
/// <remarks>
/// Each is the surface L = 0 of a function of the state. Wherever L turns round along the cycle, smoothly or at a
/// reset, a shift of L by its own value would change the events of that turn.
/// </remarks>
internal sealed class NearMisses(Problem problem, HybridCycle cycle, NoiseOnCycle noise, NoiseSpread spread)
{
    // At a reset, the cycle is on a surface if L is within this share of its range.
    private const double OnSurface = 1e-6;

    // A smooth extremum of L is looked for at so many phases between two points.
    private const int Looks = 64;

    // An event beyond this margin comes less than once in 1e13 turns.
    private const double WidestMargin = 8;

    private readonly OdeSystem system = problem.Equations;
    private readonly double[][] states = [.. spread.Points.Select(point => cycle.StateOn(point.Arc, point.Share))];

    /// <summary>Null if all are far.</summary>
    public NearMiss? Nearest =>
        Surfaces().SelectMany(MissesOf).Where(miss => miss.Margin < WidestMargin).MinBy(miss => miss.Margin);

    private IEnumerable<Surface> Surfaces()
    {
        // The wrap of an angle changes no rate.
        SpikeRule rule = problem.Survey.Rule;
        bool[] isWrap = new ResetRoles(system, rule.Row, system.InitialState()).IsWrap;
        foreach ((int index, Reset reset) in system.Model.Resets.Index())
        {
            if (!isWrap[index] && reset.NewValues.Keys.Intersect(cycle.Flow.Drivers).Any())
            {
                string targets = string.Join(" and ", reset.NewValues.Keys.Select(row => system.Variables[row]));
                yield return new($"the reset of {targets}", reset.Condition) { IsReset = true };
            }
        }

        foreach (Term side in EventSurfaces.SwitchesOf(system))
        {
            yield return new("a switch of the rates", side);
        }

        if (!rule.IsReset)
        {
            (string name, Term value) = system.Spiking(problem.Spike);
            yield return new(Invariant($"the threshold {name} = {rule.Threshold:G4}"), value - rule.Threshold, [1]);
            yield return new(Invariant($"the rearm level {name} = {rule.Rearm:G4}"), value - rule.Rearm, [-1]);
        }
    }

    private IEnumerable<NearMiss> MissesOf(Surface surface)
    {
        Term rate = problem.Portrait.Flow.RateOf(surface.Level);
        (Formulas course, Formulas gradient) = (Bind([surface.Level, rate]), GradientOf(surface.Level));
        (double Level, double Rate)[] path = [.. states.Select(state => course(state)).Select(at => (at[0], at[1]))];
        double range = path.Max(at => at.Level) - path.Min(at => at.Level);
        foreach ((int at, SpreadPoint point) in spread.Points.Index())
        {
            if (point.IsAtReset && Math.Abs(path[at].Level) <= OnSurface * range)
            {
                if (surface.IsReset && point.Share == 1)
                {
                    yield return new($"reaches {surface.Name}", MarginOfGrazing(rate, path[at].Rate, at));
                }

                continue;
            }

            (int before, int after) = ((at + path.Length - 1) % path.Length, (at + 1) % path.Length);
            bool TurnsRound(int side) =>
                point.IsAtReset
                    ? side * path[at].Level >= Math.Max(side * path[before].Level, side * path[after].Level)
                    : side * path[at].Rate >= 0 && side * path[after].Rate <= 0;
            foreach (int side in (surface.Sides ?? [1, -1]).Where(TurnsRound))
            {
                bool isSmooth = !point.IsAtReset && path[at].Rate != 0;
                double extreme = isSmooth ? Extreme(course, side, at, after) : path[at].Level;
                double[] normal = gradient(states[at]);
                double variance = spread.VarianceOf(normal, point);

                // From where a reset lands it, a path diffuses back by L against the speed v with the chance
                // exp(−2 L v/s²).
                if (point.Share == 0 && path[at].Rate / extreme is > 0 and var retreat)
                {
                    variance += noise.Intensity(states[at], normal) / (4 * retreat);
                }

                string verb = side * extreme < 0 ? "misses" : "passes";
                yield return new($"{verb} {surface.Name}", Math.Abs(extreme) / Math.Sqrt(variance));
            }
        }
    }

    // A reset cuts off a peak of the height L′²/2|L″|, if L′ would vanish within a period. To first order that peak is
    // gone once L′ has lost half of itself.
    private double MarginOfGrazing(Term rate, double speed, int at)
    {
        double bend = Bind([problem.Portrait.Flow.RateOf(rate)])(states[at])[0];
        return speed > 0 && speed < -bend * cycle.Period
            ? speed / 2 / Math.Sqrt(spread.VarianceOf(GradientOf(rate)(states[at]), spread.Points[at]))
            : double.PositiveInfinity;
    }

    private double Extreme(Formulas course, int side, int from, int to)
    {
        double PhaseOf(int at) => cycle.PhaseOn(spread.Points[at].Arc, spread.Points[at].Share);
        double width = Angle.Positive(PhaseOf(to) - PhaseOf(from));
        return Enumerable
            .Range(0, Looks)
            .Select(look => course(cycle.State(PhaseOf(from) + (width * look / Looks)))[0])
            .MaxBy(value => side * value);
    }

    private Formulas Bind(Term[] terms) => new Tape(terms).Bind(system.Values.Parameters);

    private Formulas GradientOf(Term term) =>
        Bind([.. Enumerable.Range(0, system.Variables.Count).SelectMany(new[] { term }.By)]);

    /// <param name="Name">What a warning calls it.</param>
    /// <param name="Level">L.</param>
    /// <param name="Sides">1 if only the peaks of L matter, −1 if only its troughs do, and null for both.</param>
    private sealed record Surface(string Name, Term Level, int[]? Sides = null)
    {
        public bool IsReset { get; init; }
    }
}
