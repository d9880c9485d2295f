namespace SisrPhase.Tests.Draws;

/// <summary>Holds a verb's answer to what a system is known to do. A warning excuses only what it names.</summary>
internal sealed class Examiner(KnownSystem system)
{
    // The manual promises a period to 1e-6 from simulate and adjoint, and to about four digits from trace.
    private const double PeriodBound = 1e-5;
    private const double TraceBound = 5e-4;

    // A network accepts a step that biases its frequency by 0.1%, which it can only estimate.
    private const double NetworkBound = 2e-3;

    // A warning of the step's bias does not cover an error as large as a lost spike or reset makes.
    private const double LargestStepBias = 0.05;

    // Intervals that should be equal may differ by this share, as the step moves each spike a little.
    private const double EqualIntervals = 0.01;

    /// <summary>What is wrong with the answer. Empty if it is right, or says truly why it is not.</summary>
    public IEnumerable<string> Faults(VerbAnswer answer)
    {
        if (answer.Says("internal error"))
        {
            return [$"crashed: {answer.Run.Error.Trim()}"];
        }

        if (SaysTrulyThatItIsUnsettled(answer))
        {
            return [];
        }

        if (!answer.HasResult)
        {
            bool isTrue = system.Period is null && answer.Refuses("comes to rest", "does not fire");
            return isTrue && answer.Verb is ("adjoint" or "network") ? [] : [$"refused: {answer.Run.Error.Trim()}"];
        }

        IEnumerable<string?> faults = system.Period is { } period ? OfCycle(answer, period) : [OfRest(answer)];
        return faults.OfType<string>().Select(fault => $"{fault} [{string.Join(' ', answer.Codes)}]");
    }

    private static string? OfRest(VerbAnswer answer)
    {
        bool rests = answer.Verb switch
        {
            "trace" => answer.Text("regime") is "rest" or "transient",
            "simulate" => answer.Warns("at_rest", "no_spikes") && answer.Number("omega_e") is 0 or double.NaN,
            "network" => answer.Warns("at_rest", "silent_nodes", "no_spikes"),
            _ => false,
        };
        return rests ? null : $"does not say that the system comes to rest {answer.Text("regime")}".TrimEnd();
    }

    private static string? Compare(string what, double found, double exact, double bound) =>
        Math.Abs(found - exact) <= bound * Math.Abs(exact) ? null : $"{what} is {found:G8}, not {exact:G8}";

    // adjoint has no duration, and so may give up only on a system whose transient is long.
    private bool SaysTrulyThatItIsUnsettled(VerbAnswer answer) =>
        answer.Verb == "adjoint"
            ? system.CutShort is not null && answer.Refuses("not settle")
            : answer.Duration < system.Settling && (answer.Warns("transient") || answer.Text("regime") == "unsettled");

    private IEnumerable<string?> OfCycle(VerbAnswer answer, double period) =>
        answer.Verb switch
        {
            "trace" => OfTrace(answer, period),
            "simulate" => OfSimulate(answer, period),
            "adjoint" => [Compare("period", answer.Time("period"), period, PeriodBound)],
            _ => OfNetwork(answer, period),
        };

    private IEnumerable<string?> OfTrace(VerbAnswer answer, double period)
    {
        string regime = system.Bursts ? "bursting" : "periodic";
        yield return answer.Text("regime") == regime ? null : $"regime is {answer.Text("regime")}, not {regime}";
        yield return Compare("period", answer.Time("period"), period, TraceBound);
        yield return OfSpikesPerBurst(answer);
    }

    private IEnumerable<string?> OfSimulate(VerbAnswer answer, double period)
    {
        yield return Compare("omega_e", answer.Rate("omega_e"), Math.Tau * system.Spikes / period, PeriodBound);
        yield return answer.Number("D_e") == 0 ? null : $"D_e is {answer.Rate("D_e"):G3}, not 0";
        yield return OfSpikesPerBurst(answer);
        yield return system.Bursts ? Compare("burst_period", answer.Time("burst_period"), period, PeriodBound) : null;
    }

    private IEnumerable<string?> OfNetwork(VerbAnswer answer, double period)
    {
        // The frequency is a mean over four fifths of the run. Uneven spikes may put up to one period's worth in it.
        double unevenness = system.Spikes > 1 ? period / (0.8 * answer.Duration) : 0;
        double bias = answer.Warns("step_bias", "step_coarse") ? LargestStepBias : NetworkBound;
        double frequency = Math.Tau * system.Spikes / period;
        yield return Compare("frequency_mean", answer.Rate("frequency_mean"), frequency, bias + unevenness);

        double variation = answer.Number("period_cv");
        bool isEven = variation < EqualIntervals;
        yield return isEven == (system.Spikes == 1) ? null : $"period_cv is {variation:G3}";
    }

    private string? OfSpikesPerBurst(VerbAnswer answer)
    {
        double found = answer.Number("spikes_per_burst");
        if (system.Bursts)
        {
            return Compare("spikes_per_burst", found, system.Spikes, PeriodBound);
        }

        return double.IsNaN(found) ? null : $"finds bursts of {found}";
    }
}
