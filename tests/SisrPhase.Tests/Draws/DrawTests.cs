using System.Globalization;
using Xunit.Abstractions;

namespace SisrPhase.Tests.Draws;

/// <summary>A verb against random problems with exact answers, by the command line.</summary>
public abstract class DrawTests(ITestOutputHelper output)
{
    private const double MostWarned = 0.15;

    private protected abstract Generator Generator { get; }

    [Fact]
    [Trait("Category", "Slow")]
    public void Two_mild_draws_of_each_family_are_right_without_a_warning()
    {
        IEnumerable<int> indices = Enumerable.Range(0, 2 * Generator.Families.Count);

        Trial[] trials = [.. indices.Select(index => Trial.Run(Generator, seed: 1, index, mild: true))];

        output.WriteLine(string.Join('\n', trials.Select(trial => trial.Line)));
        Assert.All(trials, trial => Assert.True(trial.Verdict == Verdict.Right, trial.Line));
    }

    /// <summary>
    /// SISR_DRAWS gives the count, SISR_DRAWS_SEED the seed, and SISR_DRAWS_LOG a file that gains a line for each draw.
    /// SISR_DRAWS_FIRST skips the draws before it, and SISR_DRAWS_FAMILIES keeps only the families that it names.
    /// To see the tables of a run that passes, add <c>--logger "console;verbosity=detailed"</c>.
    /// </summary>
    [ManyDrawsFact]
    public void No_draw_is_wrong_and_few_warn()
    {
        int seed = Setting("SISR_DRAWS_SEED") ?? 1;
        string? log = Environment.GetEnvironmentVariable("SISR_DRAWS_LOG");
        string[]? families = Environment.GetEnvironmentVariable("SISR_DRAWS_FAMILIES")?.Split(',', ' ');
        IEnumerable<int> indices = Enumerable
            .Range(0, Setting("SISR_DRAWS") ?? 0)
            .Skip(Setting("SISR_DRAWS_FIRST") ?? 0)
            .Where(index => families?.Contains(Generator.FamilyOf(index).Name) ?? true);
        List<Trial> trials = [];
        foreach (int index in indices)
        {
            trials.Add(Trial.Run(Generator, seed, index));
            if (!string.IsNullOrEmpty(log))
            {
                File.AppendAllLines(log, [trials[^1].Line]);
            }
        }

        output.WriteLine(Trial.Tables(trials));
        string[] wrong = [.. trials.Where(trial => trial.Verdict == Verdict.Wrong).Select(trial => trial.Line)];
        int warned = trials.Count(trial => trial.Verdict == Verdict.Warned);
        Assert.True(
            wrong.Length == 0,
            $"{wrong.Length} of {trials.Count} draws are wrong:\n{string.Join('\n', wrong)}"
        );
        Assert.True(warned <= MostWarned * trials.Count, $"{warned} of {trials.Count} draws warn, which is too many.");
    }

    internal static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : null;
}

/// <summary>A long test, which is skipped unless SISR_DRAWS gives a number of draws.</summary>
public sealed class ManyDrawsFactAttribute : FactAttribute
{
    public ManyDrawsFactAttribute() =>
        Skip = DrawTests.Setting("SISR_DRAWS") > 0 ? null : "Set SISR_DRAWS to a number of draws.";
}
