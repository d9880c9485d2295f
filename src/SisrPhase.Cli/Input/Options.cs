using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Cli.Input;

/// <summary>The options that several verbs share.</summary>
internal static class Options
{
    public static readonly Option<double> A = Values.Number(Limit.A, "Bifurcation parameter a", Neuron.Paper.A);
    public static readonly Option<double> Epsilon = Values.Number(
        Limit.Epsilon,
        "Ratio of time scales",
        Neuron.Paper.Epsilon
    );
    public static readonly Option<double> Noise = Values.Number(
        Limit.Noise,
        "Noise intensity D, in fast time",
        Neuron.Paper.Noise
    );

    public static readonly Option<string> Model = Values.Choice(
        "model",
        "The full system, the phase equation (5), its average (7, 9), or the kinetic theory's jump process.",
        NamesOf<ModelKind>(),
        "full"
    );

    public static readonly Option<string> Sensitivity = Values.Choice(
        "sensitivity",
        "Whose Z the phase models use; by default kinetic in a network, and else hybrid, "
            + "or measured where that does not serve.",
        NamesOf<Sensitivity>()
    );

    public static readonly Option<string> Method = Values.Choice(
        "method",
        "How the full model is stepped; by default auto for a --system, and euler for the built-in neuron. "
            + "auto is adaptive without noise and of high order with it. heun needs additive noise.",
        [.. Stepper.All.Select(stepper => stepper.Name)]
    );

    public static readonly Option<string> Cycle = Values.Choice(
        "cycle",
        "The cycle that adjoint and the phase models take; by default the hybrid one, "
            + "unless there is none, or distance matching warns and a limit cycle exists.",
        NamesOf<CycleKind>()
    );

    public static readonly Option<double> Step = Values.Quantity(
        Limit.Step,
        "Step, by default eps/10 or less for the neuron, and for a --system one whose measured bias is small"
    );
    public static readonly Option<ulong> Seed = Values.Seed(
        "seed",
        "The same seed and version give the same bytes.",
        1
    );
    public static readonly Option<bool> Quick = Values.Switch("quick", "Smaller ensembles, for a smoke run.");
    public static readonly Option<int> Paths = Values.Count(Limit.Paths, "Number of independent paths");
    public static readonly Option<int> Pairs = Values.Count(new Limit("pairs", 1, 1e8), "Number of pairs of paths");
    public static readonly Option<double> Duration = Values.Quantity(
        Limit.Duration,
        "Length of the run, in slow time or the file's own; if left out, a --system runs until it has settled"
    );
    public static readonly Option<double> TargetError = Values.Number(
        Limit.TargetError,
        "Add paths and shorten the step until omega_e, or with --paired delta_c, has this relative error"
    );
    public static readonly Option<double> Mu = Values.Quantity(
        Limit.Mu,
        "Strength of the force or coupling, by default from its own scales for a --system",
        0.05
    );

    public static readonly Option<double> OmegaE = Values.Quantity(
        Limit.OmegaE,
        "omega_e to use instead of measuring it, with --diffusion"
    );
    public static readonly Option<double> Diffusion = Values.Quantity(
        Limit.Diffusion,
        "D_e to use instead of measuring it, with --omega-e"
    );
    public static readonly Option<ulong> CalibrationSeed = Values.Seed(
        "calibration-seed",
        "Seed of the run that measures omega_e and D_e; by default --seed."
    );

    public static readonly Option<int> Threads = Values.Count(
        Limit.Threads,
        "Threads to use, by default all cores",
        shapesResults: false
    );
    public static readonly Option<string> Config = Values.Path(
        "config",
        "FILE",
        "JSON whose keys are option names, or a manifest.json. Flags win over it."
    );
    public static readonly Option<string> Out = Values.Path("out", "DIR", "Folder for the files.");
    public static readonly Option<bool> Json = Values.Switch(
        "json",
        "Print one flat JSON object instead of a table.",
        shapesResults: false
    );

    public static readonly Option<string> Format = Values.Choice(
        "format",
        "Format of the pictures.",
        ["png", "svg", "pdf"],
        "png",
        shapesResults: false
    );
    public static readonly Option<int> Dpi = Values.Count(
        new Limit("dpi", 30, 1200),
        "Resolution of the pictures",
        200,
        shapesResults: false
    );
    public static readonly Option<string> Font = Values.Path(
        "font",
        "FILE",
        "Font file with Greek letters; by default a sans-serif system font."
    );

    public static Option[] OfNeuron => [A, Epsilon, Noise];

    public static Option[] OfSystem => [.. OfNeuron, .. SystemOptions.OfTheory];

    /// <summary>How the paper's neuron is simulated.</summary>
    public static Option[] OfPaperRun => [.. OfNeuron, Model, Method, Step, Seed, Quick, Threads];

    public static Option[] OfSimulation =>
        [.. OfPaperRun, .. SystemOptions.OfTheory, .. SystemOptions.OfSimulation, Cycle];

    public static Option[] OfPhaseModel => [OmegaE, Diffusion, CalibrationSeed, Sensitivity, Measurements.Option];

    public static Option[] OfPicture => [Format, Dpi, Font];

    public static Option[] OfEveryVerb => [Config, Out, Json];

    /// <summary>As an option spells it: FokkerPlanck is fokker-planck.</summary>
    public static string NameOf(object member) =>
        string.Concat($"{member}".Select((letter, at) => at > 0 && char.IsUpper(letter) ? $"-{letter}" : $"{letter}"))
            .ToLowerInvariant();

    private static string[] NamesOf<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(member => NameOf(member))];
}
