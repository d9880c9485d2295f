using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>How far a neuron has gone round, as its jumps since a landing on the left branch.</summary>
internal readonly record struct Winding(long Jumps)
{
    public Branch Branch => long.IsEvenInteger(Jumps) ? Branch.Left : Branch.Right;

    public long Turns => Jumps / 2;

    public static Winding StartingOn(Branch branch) => new(branch == Branch.Left ? 0 : 1);

    public Winding After(int jumps) => new(Jumps + jumps);
}
