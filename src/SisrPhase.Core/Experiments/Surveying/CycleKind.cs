namespace SisrPhase.Experiments;

/// <summary>Which cycle stands for a noisy oscillation.</summary>
public enum CycleKind
{
    /// <summary>The paper's: slow motion, joined by noise-induced jumps where distance matching puts them.</summary>
    Hybrid,

    /// <summary>The stable limit cycle of the equations without their noise.</summary>
    Limit,
}
