using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace SisrPhase.Model;

public sealed partial class Warning
{
    /// <summary>Short for a warning of the <see cref="WarningCode"/> with this name.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The types differ.")]
    public Warning(string code, string message, FormattableString? remedy = null)
        : this(new WarningCode(code), message, remedy) { }
}
