namespace SisrPhase.Cli.Commands;

/// <summary>Every verb, in the order of the help.</summary>
internal static class Verbs
{
    public static IReadOnlyList<ComputingVerb> Computing { get; } =
    [
        new TraceVerb(),
        new DmcVerb(),
        new FptdVerb(),
        new AdjointVerb(),
        new KineticVerb(),
        new FokkerPlanckVerb(),
        new SimulateVerb(),
        new ResponseVerb(),
        new ForcedVerb(),
        new CoupledVerb(),
        new NetworkVerb(),
    ];

    public static IReadOnlyList<Verb> All { get; } =
    [
        new DescribeVerb(),
        .. Computing,
        new FigureVerb(),
        new ReproduceVerb(),
        new PlotVerb(),
        new SweepVerb(),
        new MergeVerb(),
        new CompletionVerb(),
    ];
}
