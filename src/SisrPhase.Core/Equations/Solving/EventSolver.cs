using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>
/// Moves a path by adaptive steps, ends a step at the first event in it, and takes the resets that are met there.
/// An event is a rise through 0 of a reset's condition or of a section, or the crossing of a switch.
/// </summary>
/// <remarks>A path's rows are those of its <see cref="ResetRule"/>, then its sections, and then its switches.</remarks>
internal sealed class EventSolver
{
    // The search for an event's time gains a digit or more at each iteration, unless rounding stops it.
    private const int MostIterations = 50;

    // Resets coincide if their conditions are at one time within this share of their ranges from 0. It is above the
    // error of any noiseless path, so that the order of resets does not depend on the tolerance.
    private const double Coincidence = 1e-7;

    // A step creeps up to a level if it changes the condition by less than this share of its range.
    private const double Creeping = 1e-4;

    // A level that only the solver's error has reached is lifted by so many times that error.
    private const double ErrorsOfLift = 10;

    // A condition's direction is read over this share of a step.
    private const double Probe = 0.01;

    private readonly VectorField field;
    private readonly AdaptiveSolver solver;
    private readonly double tolerance;
    private readonly EventSurfaces sections;
    private readonly EventSurfaces switches;
    private readonly Windows? windows;
    private readonly PileUps? pileUps;
    private readonly int[] located;
    private readonly double[] values;

    // How far below 0 each reset's condition has been.
    private readonly double[] depths;
    private double[] before;
    private double[] reached;
    private Warning? ofOrder;
    private double length;
    private double workOfSurfaces;

    /// <param name="field">
    /// The rates of the variables, and then of any last watched rows that steps must resolve.
    /// </param>
    /// <param name="resets">The resets.</param>
    /// <param name="options">What else it looks out for.</param>
    /// <param name="tolerance">The error of a step, as a share of each variable's size.</param>
    public EventSolver(VectorField field, ResetRule resets, EventOptions options, double tolerance)
    {
        (this.field, Resets, Options, this.tolerance) = (field, resets, options, tolerance);
        (sections, switches) = (options.Sections, options.Switches);
        int rows = FirstSwitch + switches.Count;
        (Rows, before, reached, values) = (new double[rows], new double[rows], new double[rows], new double[rows]);
        depths = new double[resets.Count];
        pileUps = options.IsWholePath && resets.Count > 0 ? new PileUps(resets.Count) : null;

        int[] ofResets = [.. Enumerable.Range(resets.Variables, resets.Count)];
        int[] ofSections = [.. Enumerable.Range(resets.Rows, sections.Count)];
        int[] ofSwitches = [.. Enumerable.Range(FirstSwitch, switches.Count)];
        located = [.. ofResets, .. options.LocatesSwitches ? ofSwitches : [], .. ofSections];
        int[] narrow = [.. ofResets, .. options.MayGrazeSections ? ofSections : [], .. ofSwitches];
        windows = options.FindsWindows && narrow.Length > 0 ? new Windows(narrow, FirstSwitch, rows, Observe) : null;
        solver = new AdaptiveSolver(field, tolerance)
        {
            DependsOnTime = options.DependsOnTime,
            MayHaveSkipped = windows is null ? null : MayHaveSkipped,
        };
    }

    public ResetRule Resets { get; }

    public double[] Rows { get; private set; }

    public double Time => solver.Current.Time;

    /// <summary>The rows at the start of the last step.</summary>
    public double[] Before => before;

    /// <summary>The time there.</summary>
    public double StepStart { get; private set; }

    /// <summary>The length of the last step, which may be lost in the rounding of the time.</summary>
    public double StepLength => length;

    /// <summary>The rows at its end, before any reset.</summary>
    public double[] Reached => HasReset ? reached : Rows;

    public bool HasEvent { get; private set; }

    public bool HasReset { get; private set; }

    /// <summary>The rows of the events that ended the last step: resets, then switches, and then sections.</summary>
    public IEnumerable<int> Events => located.Where(row => IsCrossed(row, Reached));

    /// <summary>About the operations that its steps took.</summary>
    public double Work => solver.Work + workOfSurfaces + (Options.Stimulus?.Work ?? 0);

    /// <summary>Whether it has given up, as it would never get to its end.</summary>
    public bool HasStalled => Options.StallDetector?.HasStalled == true;

    /// <summary>Says when resets piled up, which ends the path. Null if they have not.</summary>
    public Warning? PileUp => pileUps?.Warning;

    /// <summary>That, or when resets first came at one moment in an order that mattered. Null if neither.</summary>
    public Warning? EventWarning => PileUp ?? ofOrder;

    /// <summary>If set, it takes each step, with times that count from its own first step.</summary>
    public List<HermiteStep>? Recording { get; set; }

    private EventOptions Options { get; }

    private int FirstSwitch => Resets.Rows + sections.Count;

    /// <summary>Goes on from the rows of the reset rule. Their conditions are taken as they are given.</summary>
    public void Restart(double time, double[] rows, double firstStep)
    {
        Array.Copy(rows, Rows, Resets.Rows);
        Options.StallDetector?.Restart(time, Work);
        GoOn(time, firstStep);
    }

    /// <summary>Reads the sections again, after their owner has moved them.</summary>
    public void MoveSections()
    {
        ObserveSurfaces(Rows, Time);
        windows?.MoveOn(isAsTried: false);
    }

    /// <summary>
    /// Takes one step, up to the first event in it. False if none is short enough, it has stalled, or resets pile up.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(double until)
    {
        (before, Rows, StepStart) = (Rows, before, Time);
        if (
            HasStalled
            || PileUp is not null
            || !solver.Step(Options.Stimulus?.EndOfStep(Time, solver.NextLength, until) ?? until)
        )
        {
            (before, Rows, solver.Current.Time) = (Rows, before, StepStart);
            return false;
        }

        length = solver.LastLength;
        Options.StallDetector?.Note(Time, Work);
        ObserveStep();
        pileUps?.NoteStep(Rows.AsSpan(Resets.Variables));
        if (PileUp is not null)
        {
            (before, Rows, solver.Current.Time) = (Rows, before, StepStart);
            return false;
        }

        for (int reset = 0; reset < depths.Length; reset++)
        {
            depths[reset] = Math.Max(depths[reset], -before[Resets.Variables + reset]);
        }

        bool isAsTried = !IsAnyCrossed();
        if (!isAsTried)
        {
            EndAtFirstEvent();
        }

        // An implicit step that is taken again differs by rounding, and may leave its event to the next one.
        HasEvent = !isAsTried && IsAnyCrossed();
        HasReset = HasEvent && Resets.IsAnyMet(before, Rows);
        Record();
        windows?.MoveOn(isAsTried);
        if (HasReset)
        {
            TakeResets();
        }

        return true;
    }

    public bool IsSwitch(int row) => row >= FirstSwitch;

    /// <summary>A state just short of all the events that ended the last step.</summary>
    public double[] JustBeforeEvents()
    {
        int[] crossed = [.. Events];
        double[] rows = new double[Rows.Length];
        for (double back = tolerance; back < 1; back *= 4)
        {
            for (int variable = 0; variable < Resets.Variables; variable++)
            {
                rows[variable] = Interpolation.Lerp(Reached[variable], before[variable], back);
            }

            Observe(rows, Time - (back * length));
            if (!crossed.Any(row => IsCrossed(row, rows)))
            {
                return rows[..Resets.Variables];
            }
        }

        return before[..Resets.Variables];
    }

    private bool IsCrossed(int row, double[] rows) => before[row] < 0 ? rows[row] >= 0 : IsSwitch(row) && rows[row] < 0;

    private bool IsAnyCrossed()
    {
        foreach (int row in located)
        {
            if (IsCrossed(row, Rows))
            {
                return true;
            }
        }

        return false;
    }

    // Each search shortens the step, so the last event that is found is the first in time.
    private void EndAtFirstEvent()
    {
        foreach (int row in located)
        {
            if (IsCrossed(row, Rows))
            {
                double rise = Rows[row] - before[row];
                Locate(row);
                LiftIfOnlyApproached(row - Resets.Variables, rise);
            }
        }

        if (Options.FindsWindows && Resets.IsAnyMet(before, Rows))
        {
            ReachCoincidingResets();
        }
    }

    // A path that tends to a level ends up beyond it by the solver's error. Its own rate would not take it there.
    private void LiftIfOnlyApproached(int reset, double rise)
    {
        bool creeps = Options.IsWholePath && reset < Resets.Count && rise < Creeping * depths[reset];

        // A condition that rises in small jumps shows its direction only over a long time.
        if (creeps && Heading(reset, Probe * solver.LastLength) <= 0 && Heading(reset, Time) <= 0)
        {
            Resets.Lift(reset, ErrorsOfLift * Math.Max(rise, tolerance * depths[reset]));
            ObserveStep();
        }
    }

    // The change of a reset's condition if the present rates held for some time.
    private double Heading(int reset, double time)
    {
        (double[] rates, double[] ahead) = (new double[field.Size], [.. Rows]);
        field.At(Rows, Time, rates);
        for (int variable = 0; variable < Resets.Variables; variable++)
        {
            ahead[variable] += time * rates[variable];
        }

        Resets.Observe(ahead, Time + time);
        return ahead[Resets.Variables + reset] - Rows[Resets.Variables + reset];
    }

    // A reset rebounds if it turns the path round, and leaves it where it was.
    private void NoteResets(PileUps notes)
    {
        foreach (int reset in Resets.Sequence)
        {
            double condition = Rows[Resets.Variables + reset];
            bool isAtLevel = condition >= 0 && condition <= Coincidence * depths[reset];
            bool rebounds = isAtLevel && Heading(reset, Probe * solver.LastLength) < 0;
            notes.NoteReset(reset, Time, rebounds ? condition : null);
        }
    }

    private void GoOn(double time, double firstStep)
    {
        int resolved = field.Size - Resets.Variables;
        Array.Copy(Rows, solver.Current.State, Resets.Variables);
        Array.Copy(Rows, Resets.Rows - resolved, solver.Current.State, Resets.Variables, resolved);
        solver.Restart(time, firstStep);
        Options.Stimulus?.Restart(time, Rows);
        MoveSections();
    }

    private void TakeResets()
    {
        if (Options.FindsWindows && ofOrder is null && Resets.DependsOnOrder(before, Rows, Time))
        {
            ofOrder = new Warning(
                WarningCode.ResetOrder,
                FormattableString.Invariant($"Two resets come at one moment, at t = {Time:G6}, and their order ")
                    + "changes the outcome. They are taken in the file's order. In XPPAUT rounding decides.",
                $"Change a parameter or an initial value a little, and see whether the result holds."
            );
        }

        (reached, Rows) = (Rows, reached);
        reached.CopyTo(Rows, 0);
        Resets.Take(before, reached, Rows, Time);
        Resets.KeepWrapsArmed(Rows);
        if (pileUps is not null)
        {
            NoteResets(pileUps);
        }

        GoOn(Time, solver.LastLength);
    }

    private void Record()
    {
        if (Recording is not null)
        {
            double start = Recording is [.., var last] ? last.Start + last.Length : 0;
            Recording.Add(solver.Interpolant(start, length, state => state[..Resets.Variables]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MayHaveSkipped()
    {
        ObserveStep();
        return windows!.MayLieIn(solver, Resets.Variables, before, Rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ObserveStep()
    {
        Array.Copy(solver.Current.State, Rows, Resets.Variables);
        Observe(Rows, Time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Observe(double[] rows, double time)
    {
        Resets.Observe(rows, time);
        ObserveSurfaces(rows, time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ObserveSurfaces(double[] rows, double time)
    {
        workOfSurfaces += sections.Cost + switches.Cost;
        sections.Evaluate(rows, [], time, values);
        values.AsSpan(0, sections.Count).CopyTo(rows.AsSpan(Resets.Rows));
        switches.Evaluate(rows, [], time, values);
        values.AsSpan(0, switches.Count).CopyTo(rows.AsSpan(FirstSwitch));
    }

    private void Retake(double newLength)
    {
        solver.Retake(length = newLength);
        ObserveStep();
    }

    // The Illinois method, aimed just beyond the event so that the step always ends on its far side.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(int row)
    {
        double sign = before[row] < 0 ? 1 : -1;
        (double first, double last) = (sign * before[row], sign * Rows[row]);
        double aim = tolerance * Math.Min(last - first, -1e3 * first);
        (double Length, double Gap) near = (0, first - aim);
        (double Length, double Gap) far = (length, last - aim);
        double shortestBracket = tolerance * length;
        double gap = far.Gap;
        int side = 0;
        for (int iteration = 0; iteration < MostIterations && Math.Abs(gap) > aim; iteration++)
        {
            double next = near.Length + ((far.Length - near.Length) * near.Gap / (near.Gap - far.Gap));
            next = Math.Max(next, near.Length + (shortestBracket / 2));
            if (!(far.Length - near.Length > shortestBracket && next < far.Length))
            {
                break;
            }

            Retake(next);
            gap = (sign * Rows[row]) - aim;
            double kept = gap * side > 0 ? 0.5 : 1;
            (near, far) =
                gap < 0 ? ((next, gap), (far.Length, kept * far.Gap)) : ((near.Length, kept * near.Gap), (next, gap));
            side = gap < 0 ? -1 : 1;
        }

        if (!IsCrossed(row, Rows))
        {
            Retake(far.Length);
        }
    }

    // Lengthens a step that ends at a reset, to take in the resets that follow within the solver's error.
    private void ReachCoincidingResets()
    {
        double Condition(int reset, double[] rows) => rows[Resets.Variables + reset];
        bool IsNear(int reset) => Math.Abs(Condition(reset, Rows)) <= Coincidence * depths[reset];

        double delay = 0;
        for (int reset = 0; reset < Resets.Count; reset++)
        {
            (double now, double rise) = (Condition(reset, Rows), Condition(reset, Rows) - Condition(reset, before));
            bool follows = now < 0 && rise > 0 && IsNear(reset) && !Resets[reset].IsTimed;
            delay = follows ? Math.Max(delay, -now * length / rise) : delay;
        }

        // Twice the delay, as the slope over the whole step is only a guess at that of its end.
        double atFirst = length;
        if (delay > 0 && atFirst + (2 * delay) <= solver.LastLength)
        {
            Retake(atFirst + (2 * delay));
            IEnumerable<int> met = Enumerable.Range(0, Resets.Count).Where(reset => Resets.IsMet(reset, before, Rows));
            if (!met.Any() || !met.All(IsNear))
            {
                Retake(atFirst);
            }
        }
    }
}
