using System.ComponentModel;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

// Earlier releases gave warnings only as text.
public sealed partial class CoupledRun
{
    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();
}

public sealed partial class ForcedRun
{
    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();
}

public sealed partial class FreeRun
{
    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();
}

public sealed partial class KickResponse
{
    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();
}

public sealed partial class NetworkRun
{
    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();
}

public sealed partial class Theories
{
    /// <summary>The text of each of the <see cref="CycleDiagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> CycleWarnings => CycleDiagnostics.Texts();
}
