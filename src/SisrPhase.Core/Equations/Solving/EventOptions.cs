namespace SisrPhase.Equations;

/// <summary>What an <see cref="EventSolver"/> looks out for, beside the resets.</summary>
internal sealed record EventOptions
{
    /// <summary>Poincaré sections. A step ends where one of them rises through 0.</summary>
    public EventSurfaces Sections { get; init; } = EventSurfaces.None;

    /// <summary>Whether a section that is only grazed counts. A peak that is so slight does not.</summary>
    public bool MayGrazeSections { get; init; }

    /// <summary>Where the rates jump.</summary>
    public EventSurfaces Switches { get; init; } = EventSurfaces.None;

    /// <summary>Whether a step ends at each switch. Otherwise the control of its error takes it across.</summary>
    public bool LocatesSwitches { get; init; }

    /// <summary>Whether it looks for narrow windows, and for resets that all but coincide. Noise blurs both.</summary>
    public bool FindsWindows { get; init; } = true;

    /// <summary>
    /// Whether it is given a whole path, and so can tell resets that pile up, and levels that are only approached.
    /// </summary>
    public bool IsWholePath { get; init; }

    /// <summary>Whether the rates may jump in time.</summary>
    public bool DependsOnTime { get; init; }

    /// <summary>Keeps the steps from passing over a pulse.</summary>
    public Stimulus? Stimulus { get; init; }

    public StallDetector? StallDetector { get; init; }

    /// <summary>For a path without noise or input. With a duration, it gives up if it stalls.</summary>
    public static EventOptions OfFreePath(OdeSystem system, Term[] switches, double? duration) =>
        new()
        {
            Switches = EventSurfaces.Of(switches, []),
            IsWholePath = true,
            DependsOnTime = system.DependsOnTime,
            Stimulus = Stimulus.Of(system),
            StallDetector = duration is null ? null : new StallDetector(duration.Value, system.Step),
        };

    /// <summary>The first step is tiny, so that each variable has a size before any error counts.</summary>
    public static double FirstStep(OdeSystem system) => 1e-9 * Math.Min(system.Step, system.Duration);
}
