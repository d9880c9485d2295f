using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Where a reset is met and where it leads, in the variable that sets it off.</summary>
internal sealed record ResetJump(int Index, int Variable, double Level, double Landing)
{
    public double Size => Math.Abs(Landing - Level);

    public bool IsDownward => Landing < Level;
}

/// <summary>
/// Tells the resets that are spikes from those that are not. Two that move a variable equally far in opposite
/// directions wrap an angle, and count with a sign. Otherwise the longest jump is the spike, and one the other way is a
/// floor.
/// </summary>
internal sealed class ResetRoles
{
    // Two jumps are of one size if they differ by less than this share, as when 2π is typed with three digits.
    private const double SameSize = 0.01;

    // A floor is in doubt if its jump is longer than this share of the spike's.
    private const double ClearFloor = 1.0 / 3;

    // The search for a reset's level begins with this share of the variable's size.
    private const double FirstProbe = 1e-3;

    // A variable that starts at 0 does not show its size. So a second search goes on from where the first gives up.
    private const double FarProbe = 1e12;

    private readonly OdeSystem system;
    private readonly ResetJump[] jumps;
    private readonly ResetJump[] ofSpike;

    /// <summary>The jumps are measured with the other variables at the given state.</summary>
    public ResetRoles(OdeSystem system, int spike, double[] state)
    {
        this.system = system;
        jumps =
        [
            .. system.Model.Resets.Select((reset, index) => Measure(reset, index, spike, state)).OfType<ResetJump>(),
        ];
        ofSpike = [.. jumps.Where(jump => jump.Variable == spike && system.SpikeQuantity is null)];
        Main = ofSpike
            .OrderByDescending(jump => Wraps(jump) && jump.IsDownward)
            .ThenByDescending(jump => jump.Size)
            .FirstOrDefault();
        Turns = new int[system.Model.Resets.Length];
        IsWrap = new bool[Turns.Length];
        Array.ForEach(jumps, jump => IsWrap[jump.Index] = Wraps(jump));
        Array.ForEach(ofSpike, jump => Turns[jump.Index] = TurnsOf(jump));
    }

    /// <summary>The reset that is the spike, if the spike variable has any.</summary>
    public ResetJump? Main { get; }

    /// <summary>What each reset adds to the count of turns.</summary>
    public int[] Turns { get; }

    public bool[] IsWrap { get; }

    /// <summary>What some resets that are taken at one moment add to the count of turns.</summary>
    public int TurnsOf(IReadOnlyList<int> resets)
    {
        int turns = 0;
        for (int place = 0; place < resets.Count; place++)
        {
            turns += Turns[resets[place]];
        }

        return turns;
    }

    /// <summary>Why the resets may not do or mean what the file intends.</summary>
    public IEnumerable<Warning> Warnings()
    {
        if (jumps.FirstOrDefault(jump => jump.Size == 0) is { } clamp)
        {
            yield return new Warning(
                WarningCode.ResetInPlace,
                $"A reset leaves {system.Variables[clamp.Variable]} on the level that sets it off, so it is no wall: "
                    + "the path goes on through.",
                $"Let it land a little inside."
            );
        }

        bool IsInDoubt(ResetJump floor) =>
            Turns[floor.Index] == 0 && floor.Size > 0 && (floor.Size > ClearFloor * Main!.Size || !Main.IsDownward);
        if (Array.Exists(ofSpike, IsInDoubt))
        {
            yield return new Warning(
                WarningCode.UnclearSpikes,
                FormattableString.Invariant(
                    $"{system.Variables[Main!.Variable]} is reset both ways, and only the reset at {Main.Level:G4} "
                ) + "is counted as a spike.",
                $"If that is the wrong one, give {SettingNames.Levels}."
            );
        }
    }

    private bool Wraps(ResetJump jump) =>
        Array.Exists(jumps, other =>
            other.Variable == jump.Variable
            && other.IsDownward != jump.IsDownward
            && Math.Abs(other.Size - jump.Size) < SameSize * jump.Size
        );

    private int TurnsOf(ResetJump jump)
    {
        if (Wraps(jump))
        {
            return jump.IsDownward ? 1 : -1;
        }

        return jump == Main || (jump.IsDownward == Main!.IsDownward && !Wraps(Main) && jump.Size > 0) ? 1 : 0;
    }

    private ResetJump? Measure(Reset reset, int index, int spike, double[] around)
    {
        int variable = reset.EndsSpikeOf(spike) ? spike : reset.NewValues.Keys.FirstOrDefault(reset.EndsSpikeOf, -1);
        if (variable < 0)
        {
            return null;
        }

        Formulas both = system.Values.Bind((reset, variable), () => [reset.Condition, reset.NewValues[variable]]);
        double[] state = [.. around];
        double[] At(double value)
        {
            state[variable] = value;
            return both(state);
        }

        double LevelBy(double probe) => Roots.Beyond(value => At(value)[0], around[variable], probe, -probe);

        double first = FirstProbe * Math.Max(Math.Abs(around[variable]), FirstProbe);
        double level = LevelBy(first);
        level = double.IsNaN(level) ? LevelBy(FarProbe * first) : level;
        double landing = At(level)[1];

        // The level is found only to within rounding.
        bool staysPut = Math.Abs(landing - level) <= 1e-9 * Math.Abs(level) || At(landing)[0] == 0;
        return new ResetJump(index, variable, level, staysPut ? level : landing);
    }
}
