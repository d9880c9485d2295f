using SisrPhase.Model;

namespace SisrPhase.Hybrid;

/// <summary>What a noiseless orbit settles on, or why it was not seen to.</summary>
internal enum AttractorKind
{
    /// <summary>A fixed point.</summary>
    Rest,

    /// <summary>A periodic orbit. Whether that attracts its neighbours is for its Floquet multipliers to say.</summary>
    Cycle,

    /// <summary>It keeps to one region and does not repeat itself, as in chaos or with two rhythms.</summary>
    Irregular,

    /// <summary>The solution ends: it grows beyond all numbers, or leaves the domain of a formula.</summary>
    Diverging,

    /// <summary>It moves on for ever without turning round, as an angle does that is never wrapped.</summary>
    Drifting,

    /// <summary>The solver makes no headway, as where the orbit slides along a switch.</summary>
    Stalled,

    /// <summary>It was still changing when the search ended, or its equations depend on t.</summary>
    Unsettled,
}

/// <summary>The outcome of an <see cref="AttractorSearch"/>.</summary>
/// <param name="Kind">What the orbit settles on.</param>
/// <param name="Flow">The system.</param>
/// <param name="Stretches">The orbit as far as it was followed. Each stretch is as long as all before it.</param>
/// <param name="Box">All that the orbit has covered.</param>
/// <param name="Recurrence">Its last events.</param>
internal sealed record Attractor(
    AttractorKind Kind,
    HybridFlow Flow,
    IReadOnlyList<Stretch> Stretches,
    Box Box,
    Recurrence Recurrence
)
{
    /// <summary>A point of the cycle and its period, if it is one.</summary>
    public Return? Cycle { get; init; }

    /// <summary>One turn from that point, with its course. It is followed when it is first asked for.</summary>
    public Lazy<Stretch>? Turn { get; init; }

    /// <summary>The time after which its ranges no longer changed, or else that at which the search ended.</summary>
    public double SettlingTime { get; init; }

    /// <summary>
    /// Whether the adaptive solver made no headway at the end, which it may also do at rest on a switch.
    /// </summary>
    public bool HasStalled { get; init; }

    /// <summary>Says so if the order of resets decided which attractor was reached, or if they piled up.</summary>
    public Warning? EventWarning { get; init; }

    /// <summary>The time at which the search ended.</summary>
    public double End => Stretches[^1].End;

    /// <summary>Why there is no limit cycle, where there is none.</summary>
    public string WhyNoCycle =>
        Kind switch
        {
            _ when EventWarning is { } events && events.Kind == WarningCode.ResetsPileUp => events.Message,
            AttractorKind.Rest =>
                "There is no limit cycle: without noise, the system comes to rest from its initial state.",
            AttractorKind.Diverging => FormattableString.Invariant(
                $"The solution could not be continued past t = {End:G6}: "
            ) + "it diverges, or leaves the domain of a formula.",
            AttractorKind.Drifting or AttractorKind.Stalled => "There is no limit cycle: without noise, the system "
                + "drifts on, or slides along a switch, and does not oscillate.",
            _ => "The system did not settle on a cycle. "
                + "It may be chaotic, have two rhythms, or approach its cycle very slowly.",
        };
}
