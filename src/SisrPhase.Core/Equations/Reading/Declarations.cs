using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>A name and its number.</summary>
internal sealed record Setting(Word Name, double Value);

/// <summary>A name and its formula. Only a function has arguments.</summary>
internal sealed record Definition(Word Name, SourceSpan Formula, params Word[] Arguments);

/// <summary>global SIGN CONDITION {ASSIGNMENTS}.</summary>
internal sealed record Global(int Sign, SourceSpan Condition, Definition[] Assignments, SourceSpan Whole);

/// <summary>table NAME % POINTS LOW HIGH FORMULA: the formula of t at equally spaced points, joined by lines.</summary>
internal sealed record Lookup(Word Name, int Points, double Low, double High, SourceSpan Formula);

/// <summary>What a file declares, sorted by kind. Its formulas are still text.</summary>
internal sealed class Declarations
{
    public List<Setting> Parameters { get; } = [];

    public List<Setting> Numbers { get; } = [];

    /// <summary>Initial values, in the order of the file. A later one overrules an earlier.</summary>
    public List<Definition> Starts { get; } = [];

    public List<Definition> Rates { get; } = [];

    public List<Definition> Quantities { get; } = [];

    public List<Definition> DerivedParameters { get; } = [];

    public List<Definition> Functions { get; } = [];

    public List<Definition> Outputs { get; } = [];

    public List<Lookup> Tables { get; } = [];

    /// <summary>Whether a global sets a parameter, which is then among the variables.</summary>
    public bool HasSetParameters { get; set; }

    public List<Word> Wieners { get; } = [];

    public List<Global> Globals { get; } = [];

    public OdeOptions Options { get; } = new();

    public List<Warning> Warnings { get; } = [];
}
