using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>
/// Event handling for equal steps: finishes the rare step in which a path met a reset or a spike level.
/// </summary>
/// <param name="path">The path.</param>
/// <param name="step">The kernel's step.</param>
internal sealed class StepEventHandling(OdePath path, double step)
{
    // The solver's tolerance. With noise the kernel's own error is larger anyway. Without, spike times are wanted to
    // many digits.
    private const double NoisyTolerance = 1e-5;
    private const double QuietTolerance = 1e-8;

    // Solving one step again may take so many operations.
    private const double MostWork = 5e7;

    // A noisy step that the kernel could take is finished along a line once it has cost as much as so many of those.
    private const double MostKernelSteps = 2000;

    // A step that has no finite end, and no reset to explain that, may come once, and then once in so many steps.
    private const double StepsPerFailure = 1e5;

    private readonly OdeSystem system = path.Dynamics.System;
    private readonly bool isQuiet = path.Dynamics.IsQuiet || path.Dynamics.System.IsNoiseless;
    private int failures;

    private int KernelWork => field > 0 ? field : field = path.Dynamics.StepWork;

    private AdaptivePath Solver => field ??= AdaptivePath.WithinSteps(path, isQuiet ? QuietTolerance : NoisyTolerance);

    public static int FirstNotFinite(double[] rows, int variables)
    {
        for (int row = 0; row < variables; row++)
        {
            if (!double.IsFinite(rows[row]))
            {
                return row;
            }
        }

        return -1;
    }

    /// <summary>Notes the step's spikes, and puts its true end in place of the kernel's.</summary>
    /// <param name="before">The rows at its start.</param>
    /// <param name="after">The rows at its end. They are left with a value that is not finite if it fails.</param>
    /// <param name="time">The time at its start.</param>
    /// <param name="forces">Each noise's deviate over √h, and then each port's input.</param>
    /// <param name="jumps">Takes the spikes.</param>
    /// <returns>Whether the end was changed.</returns>
    public bool Handle(double[] before, double[] after, double time, double[] forces, List<Jump> jumps)
    {
        bool isFinite = FirstNotFinite(after, path.Variables) < 0;
        bool locates = path.Dynamics.Stepper.LocatesEvents;
        // A coupling changes within the step, and the solver would hold it.
        bool refinesSpikes = locates && isQuiet && path.Dynamics.Coupling is null;
        if (isFinite && !path.Resets.IsAnyMet(before, after) && !refinesSpikes)
        {
            path.Detector.Follow(before, after, time, step, jumps);
            return false;
        }

        // A wrap changes no rate, so the kernel's own end is right once it is wrapped. The solver would add nothing to
        // a noisy step that is of first order anyway.
        bool isSolverOfUse = path.Dynamics.Coupling is null && (isQuiet || path.Dynamics.IsSmooth);
        bool keepsEnd = isFinite && !isSolverOfUse && system.Model.Resets.All(reset => reset.IsWrap);
        if (locates && !keepsEnd)
        {
            SolveAgain(before, after, time, forces, jumps, isFinite);
            return true;
        }

        if (!isFinite)
        {
            EulerStep(before, after, time, step, forces);
        }

        if (FirstNotFinite(after, path.Variables) < 0)
        {
            Interpolate(before, after, time, step, forces, jumps);
        }

        return true;
    }

    private void SolveAgain(
        double[] before,
        double[] after,
        double time,
        double[] forces,
        List<Jump> jumps,
        bool wasFinite
    )
    {
        long resets = path.Resets.Taken;
        Solver.Restart(time, before, forces, step);
        bool mayUseLine = wasFinite && !isQuiet;
        double work = mayUseLine ? MostKernelSteps * KernelWork : MostWork;
        bool hasEnded = Solver.AdvanceTo(time + step, Solver.Work + work, jumps);
        failures += wasFinite || path.Resets.Taken > resets ? 0 : 1;
        if (hasEnded && failures <= 1 + (time / step / StepsPerFailure))
        {
            Array.Copy(Solver.Rows, after, after.Length);
        }
        else if (mayUseLine && !hasEnded)
        {
            // Noise that is held as a force may slide along a switch, which the noise itself would cross.
            double[] stalled = Solver.Rows[..after.Length];
            double rest = time + step - Solver.Time;
            EulerStep(stalled, after, Solver.Time, rest, forces);
            if (FirstNotFinite(after, path.Variables) < 0)
            {
                Interpolate(stalled, after, Solver.Time, rest, forces, jumps);
            }
        }
        else if (wasFinite)
        {
            after[0] = double.NaN;
        }
    }

    // From the formulas themselves, which give the limit where the kernel met 0/0.
    private void EulerStep(double[] before, double[] after, double time, double length, double[] forces)
    {
        (double[] drift, double[] noise) = (Drift(before, time, forces), Noise(before, time, forces));
        for (int row = 0; row < path.Variables; row++)
        {
            after[row] = before[row] + (length * (drift[row] + noise[row]));
        }

        path.Resets.Observe(after, time + length);
    }

    // The step is a straight line. What a reset moves goes on from its landing, with the rate that it has there.
    private void Interpolate(
        double[] before,
        double[] after,
        double time,
        double length,
        double[] forces,
        List<Jump> jumps
    )
    {
        int[] met = [.. Enumerable.Range(0, path.Resets.Count).Where(reset => path.Resets.IsMet(reset, before, after))];
        double share = met.Select(reset => path.Variables + reset)
            .Select(row => before[row] / (before[row] - after[row]))
            .DefaultIfEmpty(1)
            .Min();
        double moment = time + (share * length);
        double[] reached = [.. before.Zip(after, (from, to) => Interpolation.Lerp(from, to, share))];
        double[] landed = [.. reached];
        path.Detector.Follow(before, reached, time, share * length, jumps);
        path.Resets.Take(before, after, landed, moment);
        path.CountResets(reached, landed, moment, jumps);

        (double[] oldDrift, double[] newDrift) = (Drift(before, time, forces), Drift(landed, moment, forces));
        (double[] oldNoise, double[] newNoise) = (Noise(before, time, forces), Noise(landed, moment, forces));
        for (int row = 0; row < path.Variables; row++)
        {
            double jump = landed[row] - reached[row];
            double changeOfRate = newDrift[row] - oldDrift[row] + (newNoise[row] - oldNoise[row]);
            after[row] += jump == 0 ? 0 : jump + ((1 - share) * length * changeOfRate);
        }

        path.Resets.Observe(after, time + length);
        path.Detector.Follow(landed, after, moment, (1 - share) * length, jumps);
        for (int reset = 0; reset < path.Resets.Count; reset++)
        {
            bool isPending =
                path.Resets.IsMet(reset, landed, after)
                || (path.Dynamics.Roles.IsWrap[reset] && after[path.Variables + reset] >= 0);
            after[path.Variables + reset] = isPending ? ResetRule.Armed : after[path.Variables + reset];
        }
    }

    // What the noise, held as a force, adds to each rate.
    private double[] Noise(double[] rows, double time, double[] forces)
    {
        NoisyRate[] rates = system.Model.Rates;
        Formulas strengths = system.Values.Bind("factors", () => [.. rates.SelectMany(rate => rate.Factors.Values)]);
        var factors = new Queue<double>(strengths(rows, time));
        return [.. rates.Select(rate => rate.Factors.Keys.Sum(source => factors.Dequeue() * forces[source]))];
    }

    private double[] Drift(double[] rows, double time, double[] forces)
    {
        double[] drift = system.Values.Drift(rows, time);
        foreach ((int port, int variable) in path.Dynamics.Ports.Index())
        {
            drift[variable] += forces[system.Model.NoiseSources + port];
        }

        return drift;
    }
}
