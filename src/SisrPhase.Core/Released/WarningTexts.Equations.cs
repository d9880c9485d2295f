using System.ComponentModel;
using SisrPhase.Model;

namespace SisrPhase.Equations;

// Earlier releases gave warnings only as text.
public sealed partial record OdeSystem
{
    /// <summary>The text of each of the <see cref="Diagnostics"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Warnings => Diagnostics.Texts();
}
