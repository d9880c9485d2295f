namespace SisrPhase.Tests.Draws;

/// <summary>A noiseless system, written in its natural form and in a disguise, and put to four verbs.</summary>
internal sealed record NoiselessDraw(string Kind, KnownSystem System, Transcript Natural, Transcript Disguised)
{
    // Δ_c comes from a table of Z, and the manual gives it to 0.3%.
    private const double SensitivityBound = 3e-3;

    private static readonly string[] Verbs = ["trace", "simulate", "adjoint", "network"];

    /// <summary>A kind returns null to discard its parameters, and is then asked again.</summary>
    public static IReadOnlyList<(string Name, Func<Sampler, KnownSystem?> Sample)> Kinds { get; } =
    [
        ("leaky", ResetSystems.Leaky),
        ("adapting", ResetSystems.Adapting),
        ("repeated-reset", ResetSystems.Repeated),
        ("split-reset", ResetSystems.Split),
        ("twin-resets", ResetSystems.Twins),
        ("chained-resets", ResetSystems.Chained),
        ("toggle", ResetSystems.Toggle),
        ("relay", SwitchedSystems.Relay),
        ("gene-ring", SwitchedSystems.GeneRing),
        ("narrow-window", SwitchedSystems.NarrowWindow),
        ("counted-bursts", ResetSystems.CountedBursts),
        ("burster", SmoothSystems.Burster),
        ("stiff-circle", SmoothSystems.StiffCircle),
        ("van-der-pol", SmoothSystems.VanDerPol),
        ("relaxation", SmoothSystems.Relaxation),
        ("fast-gate", SmoothSystems.FastGate),
        ("half-turn", SmoothSystems.HalfTurn),
        ("synchronous", SmoothSystems.Synchronous),
        ("focus", SmoothSystems.Focus),
        ("excitable", SmoothSystems.Excitable),
        ("falls-silent", ResetSystems.FallsSilent),
        ("slow-focus", SmoothSystems.SlowFocus),
        ("slow-growth", SmoothSystems.SlowGrowth),
        ("slow-adaptation", ResetSystems.SlowlyAdapting),
        ("bottleneck", ResetSystems.Bottleneck),
        ("late-burster", SmoothSystems.LateBurster),
    ];

    /// <summary>The kinds take turns.</summary>
    public static NoiselessDraw Generate(int seed, int index)
    {
        var random = new Sampler(seed, index, round: 0, mild: false);
        var (kind, sample) = Kinds[index % Kinds.Count];
        KnownSystem? system = null;
        while (system is null)
        {
            system = sample(random);
        }

        double total = Sampler.Round(
            system.CutShort ?? system.Settling + ((system.Period ?? 0) * random.Uniform(8, 30))
        );
        return new(kind, system, Transcript.Natural(system, total), Transcript.Disguised(system, total, random));
    }

    /// <summary>Runs the verbs, and lists all that is wrong with their answers.</summary>
    public List<string> Faults()
    {
        VerbAnswer[] natural = [.. Verbs.Select(verb => Ask(verb, Natural, threads: 1))];
        VerbAnswer[] disguised = [.. Verbs.Select(verb => Ask(verb, Disguised, threads: 1))];
        var examiner = new Examiner(System);
        List<string> faults = [];
        foreach ((VerbAnswer plain, VerbAnswer other) in natural.Zip(disguised))
        {
            faults.AddRange(examiner.Faults(plain).Select(fault => $"{plain.Verb}: {fault}"));

            // A variable at about −60 is taken for a voltage, which has rules of its own. The tool must say so.
            IEnumerable<string> ofDisguise = other.Says("millivolts")
                ? []
                : [.. examiner.Faults(other), .. Differences(plain, other)];
            faults.AddRange(ofDisguise.Select(fault => $"{plain.Verb}, disguised: {fault}"));

            // Standard error also shows the progress, which follows the clock.
            if (HasThreads(other.Verb) && Ask(other.Verb, Disguised, threads: 3).Run.Output != other.Run.Output)
            {
                faults.Add($"{other.Verb}, disguised: three threads print something else than one");
            }
        }

        return faults;
    }

    private static bool HasThreads(string verb) => verb is "simulate" or "network";

    // The answers that have no reference must at least be the same in any units.
    private IEnumerable<string> Differences(VerbAnswer plain, VerbAnswer other)
    {
        // A mirrored variable has its peaks where the troughs were, so one more or fewer may fit in the run.
        (double count, double otherCount) = (plain.Number("spike_count"), other.Number("spike_count"));
        if (plain.Verb == "trace" && Math.Abs(count - otherCount) > 1)
        {
            yield return $"counts {otherCount} spikes, and {count} in natural units";
        }

        // Where resets coincide Z is not unique, and a warning says so.
        (double range, double otherRange) = (plain.Number("delta_c"), other.Number("delta_c"));
        otherRange *= Math.Abs(Disguised.SpikeUnit);
        bool isExcused = plain.Says("not unique") && other.Says("not unique");
        if (Math.Abs(otherRange - range) > SensitivityBound * range && !isExcused)
        {
            yield return $"delta_c is {otherRange:G6}, and {range:G6} in natural units";
        }
    }

    private VerbAnswer Ask(string verb, Transcript file, int threads)
    {
        string[] own = verb switch
        {
            "adjoint" => ["--input", System.SpikeVariable],
            "network" => ["--size", "1"],
            _ => [],
        };
        string[] workers = HasThreads(verb) ? ["--threads", $"{threads}"] : [];
        Tool run = Tool.Run([
            verb,
            "--json",
            "--system-text",
            file.Text,
            "--spike",
            System.SpikeVariable,
            .. own,
            .. workers,
        ]);
        return new VerbAnswer(verb, run, file.TimeUnit);
    }
}
