using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>The table of a user's well, with its points doubled until half of them give the same jumps.</summary>
/// <param name="Table">The finest one.</param>
/// <param name="Warning">Says so if even that does not resolve the well.</param>
internal sealed record ResolvedWell(WellTable Table, Warning? Warning)
{
    private const int MostDoublings = 4;

    // A table is fine enough if one of half its points changes the mean time until the jump by less than the share
    // SameTime, and that time's variance by less than the share SameVariance.
    private const double SameTime = 0.001;
    private const double SameVariance = 0.03;

    public static ResolvedWell Of(WellGeometry well, WellGeometry far)
    {
        var shape = new NumericWell(well);
        (double Mean, double Variance)? JumpTime(WellTable table) =>
            shape.Law(table, far, corrected: false) is { } law && BranchPassage.Find(law) is { } passage
                ? (passage.Mean(node => passage.Time[node]), passage.Variance(node => passage.Time[node]))
                : null;

        bool Resolves(WellTable table) =>
            (JumpTime(table), JumpTime(table.Thinned())) switch
            {
                (var (mean, variance), var (roughMean, roughVariance)) => Math.Abs((roughMean / mean) - 1) < SameTime
                    && Math.Abs((roughVariance / variance) - 1) < SameVariance,
                (var fine, var rough) => fine is null && rough is null,
            };

        WellTable table = WellTable.Solve(shape);
        for (int doubling = 1; !Resolves(table); doubling++)
        {
            if (doubling > MostDoublings)
            {
                string cause =
                    $"The well of {well.Field.FastName} changes too fast with {well.Field.SlowName} "
                    + "for the kinetic theory: "
                    + $"{table.Progress.Length} points along a branch do not resolve it.";
                return new ResolvedWell(
                    table,
                    new Warning(
                        WarningCode.UnresolvedWell,
                        cause,
                        $"Use {SettingNames.Simulation} with {SettingNames.FullModel}."
                    )
                );
            }

            table = WellTable.Solve(shape, WellTable.UsualPoints << doubling);
        }

        return new ResolvedWell(table, Warning: null);
    }
}
