using SisrPhase.Model;

namespace SisrPhase.Equations;

/// <summary>A position in a file.</summary>
internal readonly record struct Place(string File, int Line, int Column)
{
    public string Say(string remark) => $"{File}, line {Line}, column {Column}: {remark}";

    public Warning Warn(WarningCode code, string remark, FormattableString remedy) => new(code, Say(remark), remedy);

    public OdeException Refuse(string cause) => new(this, cause);
}
