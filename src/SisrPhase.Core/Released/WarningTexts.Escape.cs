using System.ComponentModel;
using SisrPhase.Model;

namespace SisrPhase.Escape;

// Earlier releases gave warnings only as text.
public sealed partial class DistanceMatching
{
    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();
}

public sealed partial class FirstPassage
{
    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();
}

public sealed partial class KineticTheory
{
    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();
}
