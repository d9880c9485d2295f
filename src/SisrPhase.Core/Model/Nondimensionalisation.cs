namespace SisrPhase.Model;

/// <summary>
/// Lays a planar fast–slow system over the paper's neuron, whose y falls to −2/3 on the left branch and rises to 2/3
/// on the right, each in a time of about 1. The theories' grids and tolerances are in those units.
/// </summary>
internal sealed record Nondimensionalisation
{
    /// <summary>The scaling of the neuron itself.</summary>
    public static Nondimensionalisation Identity { get; } = new();

    /// <summary>Which variable is x. The other is y.</summary>
    public int Fast { get; init; }

    public int Slow => 1 - Fast;

    /// <summary>What the system calls x.</summary>
    public string FastName { get; init; } = "x";

    /// <summary>What the system calls y.</summary>
    public string SlowName { get; init; } = "y";

    /// <summary>x at the end of the left branch, which is the lower one.</summary>
    public double LeftEnd { get; init; } = -1;

    public double RightEnd { get; init; } = 1;

    /// <summary>The x at which a jump is said to happen.</summary>
    public double Middle => (LeftEnd + RightEnd) / 2;

    /// <summary>y midway between the folds.</summary>
    public double Centre { get; init; }

    /// <summary>The unit of y. It is negative if y rises along the left branch.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The unit of time.</summary>
    public double Time { get; init; } = 1;

    /// <summary>u, which rises to 2/3 along either branch.</summary>
    public double Progress(Branch branch, double y) => (y - Centre) / Stride(branch);

    public double Y(Branch branch, double progress) => Centre + (Stride(branch) * progress);

    /// <summary>dy/du.</summary>
    public double Stride(Branch branch) => branch.Sign() * Scale;

    /// <summary>How far the jump from the right lies beyond the one from the left. A cycle needs it positive.</summary>
    public double Gap(double leftJump, double rightJump) => (rightJump - leftJump) / Scale;

    public double EndOf(Branch branch) => branch == Branch.Left ? LeftEnd : RightEnd;

    public Branch BranchAt(double x) => x < Middle ? Branch.Left : Branch.Right;

    /// <summary>The state in the system's own order.</summary>
    public double[] State(double x, double y) => Fast == 0 ? [x, y] : [y, x];
}
