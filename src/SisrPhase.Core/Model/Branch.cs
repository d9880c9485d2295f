namespace SisrPhase.Model;

/// <summary>A stable branch of the nullcline y = f(x). Its value is the sign of x there.</summary>
public enum Branch
{
    /// <summary>x ≤ −1, where y falls.</summary>
    Left = -1,

    /// <summary>x ≥ 1, where y rises.</summary>
    Right = 1,
}

internal static class Branches
{
    public static int Sign(this Branch branch) => (int)branch;

    public static Branch Other(this Branch branch) => branch == Branch.Left ? Branch.Right : Branch.Left;
}
