using SisrPhase.Escape;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Trials;

/// <summary>
/// Builds each kind of node from theories of its own, as the runner would not keep those of all nodes.
/// </summary>
internal static class NodeTheories
{
    // A phase model's step is 0.013 rad, twice as wide as one of these cells.
    private const int Cells = 1024;

    // With more noises than this, tables are interpolated between anchors that are 20% apart.
    private const int MostSolved = 8;
    private const int AnchorGaps = 44;

    public static NodeModel[] Build(
        IReadOnlyList<RunSettings> kinds,
        Func<RunSettings, Theories, NodeModel> build,
        Runner runner
    )
    {
        bool interpolates = kinds.DistinctBy(kind => kind.Problem.CubicNoise).Count() > MostSolved;
        Answer<WellTable> Tabulate(double noise) =>
            interpolates && CubicWell.Covers(noise) ? new(InterpolatedWells(noise, runner)) : runner.Wells(noise);

        var workspace = new Workspace(runner.Parallel, Tabulate, Cells);
        RunSettings Own(RunSettings kind) =>
            kind with
            {
                Problem = kind.Problem.With(kind.Problem.Choices with { Workspace = workspace }),
            };

        return runner.Map("nodes", kinds, kind => BuildNode(Own(kind), build));
    }

    /// <summary>From the four nearest of anchors that span the theory's range of noise.</summary>
    public static WellTable InterpolatedWells(double noise, Runner runner)
    {
        double gap = Math.Log(CubicWell.MostNoise / CubicWell.LeastNoise) / AnchorGaps;
        int below = (int)(Math.Log(noise / CubicWell.LeastNoise) / gap);
        int first = Math.Clamp(below - 1, 0, AnchorGaps - 3);
        double NoiseOf(int anchor) => Math.Min(CubicWell.LeastNoise * Math.Exp(anchor * gap), CubicWell.MostNoise);

        WellTable[] anchors = [.. Enumerable.Range(first, 4).Select(anchor => runner.Wells(NoiseOf(anchor)).Value)];
        return WellTable.Between(new CubicWell(noise), anchors);
    }

    private static NodeModel BuildNode(RunSettings kind, Func<RunSettings, Theories, NodeModel> build)
    {
        try
        {
            return build(kind, new Theories(kind.Problem));
        }
        catch (NoAnswerException error)
        {
            throw new NoAnswerException(
                $"A node with {kind.Problem} has no such model. {error.Refusal.Message}",
                $"Use {SettingNames.FullModel}."
            );
        }
    }
}
