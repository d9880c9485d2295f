using System.Diagnostics;

namespace SisrPhase.Tests.Draws;

/// <summary>
/// <c>trace</c>, <c>simulate</c>, <c>adjoint</c> and a one-node <c>network</c> must find a noiseless system's known
/// period and regime, in any units and order of the equations and on any number of threads, or say truly why not.
/// </summary>
public class NoiselessDrawTests
{
    private static readonly string[] QuickKinds = ["toggle", "synchronous", "falls-silent", "bottleneck"];

    public static TheoryData<string, int> Quick => FirstOfEachKind(QuickKinds.Contains);

    public static TheoryData<string, int> Others => FirstOfEachKind(kind => !QuickKinds.Contains(kind));

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Quick))]
    public void The_verbs_agree_on_a_simple_system(string kind, int index) => AssertNoFault(kind, index);

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Others))]
    public void The_verbs_agree_on_each_other_kind(string kind, int index) => AssertNoFault(kind, index);

    /// <summary>
    /// SISR_DRAWS gives the count, SISR_DRAWS_SEED the seed, and SISR_DRAWS_LOG a file that gains each draw's faults.
    /// SISR_DRAWS_FAMILIES keeps only the kinds that it names, with commas between them.
    /// </summary>
    [ManyDrawsFact]
    [Trait("Category", "Slow")]
    public void The_verbs_agree_on_many_draws()
    {
        int seed = DrawTests.Setting("SISR_DRAWS_SEED") ?? 1;
        string? log = Environment.GetEnvironmentVariable("SISR_DRAWS_LOG");
        string[]? kinds = Environment.GetEnvironmentVariable("SISR_DRAWS_FAMILIES")?.Split(',');
        List<string> failures = [];
        for (int index = 0; index < DrawTests.Setting("SISR_DRAWS"); index++)
        {
            string kind = NoiselessDraw.Kinds[index % NoiselessDraw.Kinds.Count].Name;
            if (kinds?.Contains(kind) == false)
            {
                continue;
            }

            var clock = Stopwatch.StartNew();
            string? failure = Failure(seed, index);
            failures.AddRange(failure is null ? [] : [failure]);
            if (!string.IsNullOrEmpty(log))
            {
                File.AppendAllLines(
                    log,
                    [failure ?? $"Draw {index} of seed {seed}, {kind}: right", $"  {clock.Elapsed.TotalSeconds:F1} s"]
                );
            }
        }

        Assert.True(failures.Count == 0, $"{failures.Count} draws failed.\n{string.Join('\n', failures)}");
    }

    private static TheoryData<string, int> FirstOfEachKind(Func<string, bool> isChosen)
    {
        var data = new TheoryData<string, int>();
        foreach (var (index, kind) in NoiselessDraw.Kinds.Index().Where(one => isChosen(one.Item.Name)))
        {
            data.Add(kind.Name, index);
        }

        return data;
    }

    private static void AssertNoFault(string kind, int index)
    {
        string? failure = Failure(seed: 1, index);
        Assert.True(failure is null, failure ?? kind);
    }

    // Gives both files too, so that a fault can be repeated by hand.
    private static string? Failure(int seed, int index)
    {
        var draw = NoiselessDraw.Generate(seed, index);
        List<string> faults = draw.Faults();
        string[] lines =
        [
            $"Draw {index} of seed {seed}, {draw.Kind}, with --spike {draw.System.SpikeVariable}:",
            .. faults.Select(fault => $"  {fault.ReplaceLineEndings(" ")}"),
            $"# Natural\n{draw.Natural.Text}",
            $"# Disguised, with times {draw.Disguised.TimeUnit} as large\n{draw.Disguised.Text}",
        ];
        return faults.Count == 0 ? null : string.Join('\n', lines);
    }
}
