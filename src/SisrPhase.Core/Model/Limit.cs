using static System.FormattableString;

namespace SisrPhase.Model;

/// <summary>The range of one parameter. The library and the command line check against the same limits.</summary>
internal sealed class Limit(string name, double min, double max)
{
    public static readonly Limit A = new("a", -10, 10);
    public static readonly Limit Epsilon = new("eps", 1e-8, 1);
    public static readonly Limit Noise = new("noise", 0, 10);
    public static readonly Limit Step = new("dt", 1e-12, 1);
    public static readonly Limit Duration = new("duration", 1e-3, 1e8);
    public static readonly Limit Paths = new("paths", 1, 1e8);
    public static readonly Limit Pairs = new("pairs", 1, 1e8);
    public static readonly Limit Mu = new("mu", -10, 10);
    public static readonly Limit Detuning = new("detuning", -1e4, 1e4);
    public static readonly Limit Frequency = new("frequency", 1e-6, 1e4);
    public static readonly Limit OmegaE = new("omega-e", 1e-6, 1e9);
    public static readonly Limit Diffusion = new("diffusion", 0, 1e9);
    public static readonly Limit Kick = new("kicks", -0.5, 0.5);
    public static readonly Limit Phases = new("phases", 1, 4096);
    public static readonly Limit Samples = new("samples", 1, 1e8);
    public static readonly Limit Threads = new("threads", 1, 4096);
    public static readonly Limit Nodes = new("size", 1, 5e6);

    public string Name => name;

    public string Range => $"from {Show(min)} to {Show(max)}";

    public bool Holds(double value) => value >= min && value <= max;

    public double Check(double value) => Holds(value)
        ? value
        : throw new ParameterException(name, Invariant($"must be {Range}, but is {value}."));

    public int Check(int value) => (int)Check((double)value);

    private static string Show(double bound) =>
        Math.Abs(bound) is 0 or (>= 1e-3 and < 1e6) ? Invariant($"{bound}") : Invariant($"{bound:0.#e0}");
}
