using System.Diagnostics;
using SisrPhase.Equations;
using SisrPhase.Experiments;

namespace SisrPhase.Benchmarks;

/// <summary>
/// Prints what Δ_c of two-slow.ode costs to 2%, and what it would cost if the copies had noises of their own.
/// </summary>
internal static class PairedSaving
{
    private const int Pairs = 65_536;

    public static void Print()
    {
        OdeSystem system = OdeSystem.Parse(File.ReadAllText("configs/systems/two-slow.ode")).WithInput("y");
        var settings = new RunSettings(Problem.Of(system)) { Duration = system.Duration, MayExtend = true };
        var clock = Stopwatch.StartNew();
        _ = new FreeRun(settings, new Runner());
        Console.WriteLine($"The default free run: {clock.Elapsed.TotalSeconds:F1} s");

        clock.Restart();
        var runner = new Runner();
        var sharp = new PairedResponse(settings, new PairedOptions { TargetError = 0.02 }, runner);
        Console.WriteLine(
            $"Δ_c = {sharp.CriticalDetuning} from {sharp.Pairs} pairs: {clock.Elapsed.TotalSeconds:F1} s"
        );

        var same = new PairedOptions { Kick = sharp.Kick, Pairs = Pairs };
        double ErrorWith(bool sharesNoise) =>
            new PairedResponse(settings, same with { SharesNoise = sharesNoise }, runner)
                .CriticalDetuning
                .StandardError!
                .Value;
        double saving = Math.Pow(ErrorWith(sharesNoise: false) / ErrorWith(sharesNoise: true), 2);
        Console.WriteLine($"Unpaired kicks need {saving:F1} times as many for the same error.");
    }
}
