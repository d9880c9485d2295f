namespace SisrPhase.Tests.Draws;

/// <summary>An oscillator in its natural units, with its exact answer. The first variable spikes.</summary>
/// <param name="Parameters">The names and values that the formulas use.</param>
/// <param name="Equations">Itô equations, in which xi and xj are independent white noises.</param>
/// <param name="Exact">The answer.</param>
/// <param name="Step">A step that a careful user of Euler's method would choose.</param>
internal sealed record Problem(
    (string Name, double Value)[] Parameters,
    Equation[] Equations,
    Answer Exact,
    double Step
)
{
    public Reset[] Resets { get; init; } = [];

    /// <summary>The first variable is an angle, so its turns have a sign.</summary>
    public bool IsAngle { get; init; }

    /// <summary>The angle is wrapped by the option <c>fold</c>.</summary>
    public bool Folds => IsAngle && Resets.Length == 0;
}

internal sealed record Equation(string Variable, string Rate, double Initial);

/// <summary>Assignments made when the first variable passes a level, upward (+1) or downward (−1).</summary>
internal sealed record Reset(int Direction, string Level, params (string Variable, string Value)[] Assignments);

/// <summary>ω_e = 2π lim ⟨N⟩/t and D_e = (2π)² lim Var N/t, where N counts the spikes up to time t.</summary>
internal sealed record Answer(double Omega, double Diffusion)
{
    /// <summary>Null unless the system bursts.</summary>
    public int? SpikesPerBurst { get; init; }

    public bool Noiseless => Diffusion == 0;

    public double MeanInterval => Math.Tau / Math.Abs(Omega);

    public double? BurstPeriod => SpikesPerBurst * MeanInterval;

    public static Answer OfCount(double rate, double varianceGrowth) =>
        new(Math.Tau * rate, Math.Tau * Math.Tau * varianceGrowth);
}
