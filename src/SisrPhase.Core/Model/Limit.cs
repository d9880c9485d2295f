using static System.FormattableString;

namespace SisrPhase.Model;

/// <summary>The range of one parameter. A program can check its users' input against the library's own.</summary>
/// <param name="name">The parameter, as a <see cref="ParameterException"/> names it.</param>
/// <param name="min">The least value allowed.</param>
/// <param name="max">The greatest.</param>
public sealed class Limit(string name, double min, double max)
{
    private const double Widest = 1e30;

    /// <summary>The bifurcation parameter a.</summary>
    public static Limit A { get; } = new("a", -10, 10);

    /// <summary>The ratio of time scales ε.</summary>
    public static Limit Epsilon { get; } = new("eps", 1e-8, 1);

    /// <summary>The noise intensity D.</summary>
    public static Limit Noise { get; } = new("noise", 0, 10);

    /// <summary>The step dt.</summary>
    public static Limit Step { get; } = new("dt", 1e-12, 1);

    /// <summary>The length of a path.</summary>
    public static Limit Duration { get; } = new("duration", 1e-3, 1e8);

    /// <summary>The size of an ensemble.</summary>
    public static Limit Paths { get; } = new("paths", 1, 1e8);

    /// <summary>The relative error that a run is to reach in ω_e.</summary>
    public static Limit TargetError { get; } = new("target-error", 1e-7, 0.1);

    /// <summary>The strength μ of a force or coupling.</summary>
    public static Limit Mu { get; } = new("mu", -10, 10);

    /// <summary>The detuning Δ.</summary>
    public static Limit Detuning { get; } = new("detuning", -1e4, 1e4);

    /// <summary>The forcing frequency Ω.</summary>
    public static Limit Frequency { get; } = new("frequency", 1e-6, 1e4);

    /// <summary>The natural frequency ω_e.</summary>
    public static Limit OmegaE { get; } = new("omega-e", 1e-6, 1e9);

    /// <summary>The phase diffusion D_e.</summary>
    public static Limit Diffusion { get; } = new("diffusion", 0, 1e9);

    /// <summary>A kick δ.</summary>
    public static Limit Kick { get; } = new("kicks", -0.5, 0.5);

    /// <summary>The number of phases that are kicked.</summary>
    public static Limit Phases { get; } = new("phases", 1, 4096);

    /// <summary>The intervals at which a path is recorded.</summary>
    public static Limit Samples { get; } = new("samples", 1, 1e8);

    /// <summary>The number of threads.</summary>
    public static Limit Threads { get; } = new("threads", 1, 4096);

    /// <summary>The size of a network.</summary>
    public static Limit Nodes { get; } = new("size", 1, 5e6);

    /// <summary>The intensity of noise that is added to a user's system.</summary>
    public static Limit AddedNoise { get; } = new("add-noise", 0, Widest);

    /// <summary>The intensity of noise that coupled oscillators share.</summary>
    public static Limit CommonNoise { get; } = new("common-noise", 0, Widest);

    /// <summary>The delay of a coupling.</summary>
    public static Limit Delay { get; } = new("delay", 0, Widest);

    /// <summary>The same parameter for a user's system, whose units may be any. Only its sign is kept.</summary>
    public Limit InAnyUnits => new(name, min > 0 ? 1 / Widest : Math.Sign(min) * Widest, Widest);

    /// <summary>The parameter.</summary>
    public string Name => name;

    /// <summary>The range in words, such as "from 0 to 10".</summary>
    public string Range => $"from {Show(min)} to {Show(max)}";

    /// <summary>The range of a value in the units of a user's file.</summary>
    public static Limit OfFile(string name) => new(name, -Widest, Widest);

    /// <summary>Whether a value is in the range. NaN never is.</summary>
    public bool Holds(double value) => value >= min && value <= max;

    /// <summary>Returns the value if it is in the range.</summary>
    /// <exception cref="ParameterException">It is not.</exception>
    public double Check(double value) =>
        Holds(value) ? value : throw new ParameterException(name, Invariant($"must be {Range}, but is {value}."));

    internal int Check(int value) => (int)Check((double)value);

    private static string Show(double bound) =>
        Math.Abs(bound) is 0 or (>= 1e-3 and < 1e6) ? Invariant($"{bound}") : Invariant($"{bound:0.#e0}");
}
