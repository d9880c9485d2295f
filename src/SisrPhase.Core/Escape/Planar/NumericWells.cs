using MathNet.Numerics;
using SisrPhase.Equations;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Escape;

/// <summary>A user's planar system as a fast–slow one, with its branches and wells found numerically.</summary>
internal sealed class NumericWells : FastSlowSystem
{
    // Of the time in which x relaxes over the time along a branch. For the neuron that ratio is ε.
    private const double MostEpsilon = 0.25;

    // The share that noise on y adds to the variance of the jump positions. It warns from NoticedSlowNoise on, and has
    // no answer from MostSlowNoise on.
    private const double NoticedSlowNoise = 0.05;
    private const double MostSlowNoise = 1;

    // The neuron's range of noise is widened by these factors, as the fold's width gives the noise only roughly.
    private const double LeastNoiseMargin = 0.99;
    private const double MostNoiseMargin = 1.2;

    // Very near the fold Kramers' prefactor vanishes for no physical reason, so a barrier needs this much progress.
    private const double LeastTrappingGap = 1e-6;

    private static readonly FormattableString OtherMethods =
        $"Use {SettingNames.Simulation}, which takes any system, or {SettingNames.Adjoint} for a stable limit cycle.";

    private readonly WellGeometry[] wells;
    private readonly Lazy<NumericBranch[]> branches;
    private readonly Lazy<ResolvedWell[]> tables;

    private NumericWells(PlanarField field, Nondimensionalisation scaling)
    {
        Field = field;
        wells = [new(field, scaling, Branch.Left), new(field, scaling, Branch.Right)];
        branches = new(() => [.. wells.Select(well => new NumericBranch(well))]);
        tables = new(() => [.. wells.Select((well, own) => ResolvedWell.Of(well, wells[1 - own]))]);
    }

    public override ISystem System => Field.System;

    public override Nondimensionalisation Scaling => wells[0].Scaling;

    public PlanarField Field { get; }

    public override double FastTime => wells.Min(well => well.FastTime);

    public override Branch RestingBranch =>
        Along(Branch.Right).EndsInFixedPoint && !Along(Branch.Left).EndsInFixedPoint ? Branch.Right : Branch.Left;

    public override Warning? Silence
    {
        get
        {
            if (branches.Value.FirstOrDefault(IsTrap) is not { } trap)
            {
                return null;
            }

            double x = trap.X(trap.LastStation);
            return Omission
                ?? Warning.Refusal(
                    Invariant(
                        $"There is no oscillation: the system rests at its fixed point {Field.FastName} = {x:G4}, "
                    ) + Invariant($"and its noise takes longer than t = {LongestWait * Scaling.Time:G2} to free it."),
                    $"Raise the noise, or bring the fixed point nearer to the fold."
                );
        }
    }

    public override Warning? WhyNoEscape => WhyNoJumps(Neuron.LeastNoise) ?? Silence;

    public override Warning? Omission => SlowNoise(beyond: NoticedSlowNoise);

    public static Answer<FastSlowSystem> Find(OdeSystem system)
    {
        static Answer<FastSlowSystem> Missing(string need, string fact) =>
            Answer<FastSlowSystem>.None($"The escape theories need {need}, but {fact}.", OtherMethods);

        if (system.Variables.Count != 2)
        {
            return Missing("two variables, a fast and a slow one", $"{system.Name} has {system.Variables.Count}");
        }

        if (system.DependsOnTime)
        {
            return Answer<FastSlowSystem>.None(
                $"The escape theories need equations without t, but {system.Name} depends on t.",
                $"Give {SettingNames.HeldTime}, or use {SettingNames.Simulation}."
            );
        }

        if (system.Resets.Count + system.Model.Walls.Length > 0)
        {
            return Missing("a smooth flow", $"{system.Name} has {(system.Resets.Count > 0 ? "a reset" : "a wall")}");
        }

        NumericWells? best = new[] { With(system, fast: 0), With(system, fast: 1) }.MinBy(one => one?.Epsilon());
        if (best is null)
        {
            return Missing(
                "a bistable fast variable, with two stable branches and an unstable one between them",
                $"neither nullcline of {system.Name} has that shape"
            );
        }

        return best.Epsilon() <= MostEpsilon
            ? new(best)
            : Missing(
                "a fast variable",
                Invariant($"the ratio of time scales of {best.Field.FastName} and ")
                    + Invariant($"{best.Field.SlowName} is {best.Epsilon():G2}")
            );
    }

    public override SlowBranch Along(Branch branch) => branches.Value[branch == Branch.Left ? 0 : 1];

    public override double LandingOn(Branch branch) => wells[branch == Branch.Left ? 0 : 1].Bottom(-Nullcline.Fold);

    public override IEnumerable<(double X, double Y)> FastNullcline()
    {
        // Points crowd towards the folds, where x moves fastest.
        IEnumerable<double> Between(double from, double to) =>
            Generate
                .LinearSpaced(80, 0, Math.PI)
                .Select(angle => Interpolation.Lerp(from, to, (1 - Math.Cos(angle)) / 2));

        (WellGeometry left, WellGeometry right) = (wells[0], wells[1]);
        return
        [
            .. Between(left.Earliest, Nullcline.Fold).Select(u => (left.Bottom(u), left.Y(u))),
            .. Between(Nullcline.Fold, -Nullcline.Fold).Select(u => (left.Barrier(u), left.Y(u))),
            .. Between(Nullcline.Fold, right.Earliest).Select(u => (right.Bottom(u), right.Y(u))),
        ];
    }

    public override Answer<JumpLaws> Laws(bool corrected = true)
    {
        if ((WhyNoJumps(CubicWell.LeastNoise) ?? WhyTooNoisy()) is { } reason)
        {
            return new(reason);
        }

        BranchLaw? Law(int own) => new NumericWell(wells[own]).Law(tables.Value[own].Table, wells[1 - own], corrected);
        if (Law(0) is not { } left || Law(1) is not { } right)
        {
            return Answer<JumpLaws>.None(
                "The kinetic theory needs the formulas a little past each fold, where they have no finite value.",
                $"Use {SettingNames.Simulation} with {SettingNames.FullModel}."
            );
        }

        // The neuron's step suits speeds up to 3.
        double width = wells.Min(well => well.FoldWidth);
        double time = Math.Min(Scaling.Time, 3 / wells.Max(Fastest));
        return new(
            new JumpLaws(left, right, width, time * JumpLaws.StepFor(NoiseOfWidth(width)))
            {
                Warning = tables.Value[0].Warning ?? tables.Value[1].Warning,
            }
        );
    }

    // The neuron's noise D at which its fold is this wide.
    private static double NoiseOfWidth(double width) => Math.Pow(width, 1.5);

    private static double Fastest(WellGeometry well) =>
        Generate.LinearSpaced(9, -Nullcline.Fold, Nullcline.Fold).Max(progress => Math.Abs(well.Speed(progress)));

    private static NumericWells? With(OdeSystem system, int fast)
    {
        var field = new PlanarField(system, fast);
        if (new FoldSearch(field).Find() is not { } scaling)
        {
            return null;
        }

        // The neuron's greatest speeds are 1 and 3 at a = 1.
        double time = 0.75 * new NumericWells(field, scaling).wells.Sum(well => 1 / Fastest(well));
        var found = new NumericWells(field, scaling with { Time = time });
        return double.IsFinite(time + found.Epsilon()) ? found : null;
    }

    private static bool IsTrap(NumericBranch branch) =>
        branch.RestBeforeFold > LeastTrappingGap && branch.RelativeLogRate(branch.LastStation) < -Math.Log(LongestWait);

    private double Epsilon() => wells.Max(well => well.FastTime) / Scaling.Time;

    private Warning? WhyNoJumps(double leastNoise)
    {
        if (!wells.All(well => well.Speed(-Nullcline.Fold) > 0))
        {
            return Warning.Refusal(
                $"The escape theories need {Field.SlowName} to move from each landing towards the next fold, "
                    + "but on one branch it moves away.",
                OtherMethods
            );
        }

        return SlowNoise(beyond: MostSlowNoise) ?? WhyTooQuiet(leastNoise);
    }

    // The jumps' own standard deviation is about a third of a fold's width.
    private Warning? SlowNoise(double beyond)
    {
        double noise = wells.Max(well => Field.SlowNoise(well.Bottom(0), well.Y(0)));
        double variance = noise * Scaling.Time / Math.Pow(Scaling.Scale, 2);
        return variance > beyond * Math.Pow(wells.Max(well => well.FoldWidth) / 3, 2)
            ? new Warning(
                WarningCode.SlowNoise,
                $"The slow variable {Field.SlowName} has noise of its own, which matters here and which the escape "
                    + "theories leave out.",
                $"Use {SettingNames.Simulation}."
            )
            : null;
    }

    private Warning? WhyTooQuiet(double leastNoise) =>
        NoiseOfWidth(wells.Min(well => well.FoldWidth)) < LeastNoiseMargin * leastNoise
            ? Warning.Refusal(
                $"The noise on the fast variable {Field.FastName} is too weak to induce jumps before the fold.",
                $"Raise it, or give it {SettingNames.AddedNoise}. For a limit cycle, use {SettingNames.Adjoint}."
            )
            : null;

    private Warning? WhyTooNoisy() =>
        NoiseOfWidth(wells.Max(well => well.FoldWidth)) > MostNoiseMargin * CubicWell.MostNoise
            ? Warning.Refusal(
                $"The noise on {Field.FastName} is so strong that jumps are not rare escapes from a well.",
                $"Use {SettingNames.Simulation} with {SettingNames.FullModel}."
            )
            : null;
}
