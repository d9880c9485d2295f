namespace SisrPhase.Experiments;

/// <summary>
/// What a system does as a trace ends. Without noise and without t it is what the system settles on, where that could
/// be found.
/// </summary>
public enum Regime
{
    /// <summary>It has not fired, and does not oscillate.</summary>
    Rest,

    /// <summary>It fired, and then stopped.</summary>
    Transient,

    /// <summary>It fires or oscillates at regular intervals.</summary>
    Periodic,

    /// <summary>It fires in groups.</summary>
    Bursting,

    /// <summary>It keeps firing or oscillating, in no simple rhythm.</summary>
    Irregular,

    /// <summary>It grows without bound, or its solution ends.</summary>
    Diverges,

    /// <summary>
    /// It has shown no rhythm and still moves, and following it further did not tell what it settles on.
    /// </summary>
    Unsettled,
}
