namespace SisrPhase.Model;

/// <summary>A parameter is outside its range.</summary>
public sealed class ParameterException : ArgumentOutOfRangeException
{
    internal ParameterException(string name, string problem)
        : base(name, $"{name} {problem}") => Problem = problem;

    /// <summary>The value and the range it misses, worded to follow the parameter's name.</summary>
    public string Problem { get; }
}
