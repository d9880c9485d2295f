namespace SisrPhase.FokkerPlanck;

/// <summary>A density or a function on both sheets.</summary>
internal sealed record OnSheets(double[] Armed, double[] Disarmed)
{
    public double[] Joined => [.. Armed, .. Disarmed];

    public static OnSheets Split(double[] joined) => new(joined[..(joined.Length / 2)], joined[(joined.Length / 2)..]);

    public double Dot(OnSheets other) => Dense.Dot(Armed, other.Armed) + Dense.Dot(Disarmed, other.Disarmed);
}
