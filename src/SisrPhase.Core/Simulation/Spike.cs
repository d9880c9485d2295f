namespace SisrPhase.Simulation;

/// <summary>A jump from the left branch.</summary>
/// <param name="Index">The path of an ensemble, or the node of a network, counted from 0.</param>
/// <param name="Time">When x passed 0.</param>
public readonly record struct Spike(int Index, double Time);
