using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests;

internal static class Expect
{
    /// <summary>One runner for all tests, so that they share theory and calibration.</summary>
    public static Runner Shared { get; } = new();

    public static RunSettings Paper { get; } = new(Neuron.Paper);

    /// <summary>Within four standard errors, plus the reference's own stated tolerance.</summary>
    public static void Agrees(double reference, Estimate? measured, double tolerance = 0) =>
        Assert.Equal(reference, measured!.Value.Value, tolerance + (4 * measured.Value.StandardError!.Value));

    public static void Relative(double reference, double value, double tolerance) =>
        Assert.Equal(reference, value, tolerance * Math.Abs(reference));
}
