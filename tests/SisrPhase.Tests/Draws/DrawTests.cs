using System.Globalization;
using Xunit.Abstractions;

namespace SisrPhase.Tests.Draws;

/// <summary><c>simulate --system</c> against random problems with exact answers, by the command line.</summary>
public class DrawTests(ITestOutputHelper output)
{
    public static TheoryData<string, int> FirstTwoOfEachFamily()
    {
        var data = new TheoryData<string, int>();
        for (int index = 0; index < 2 * Draw.Families.Count; index++)
        {
            data.Add(Draw.Families[index % Draw.Families.Count].Name, index);
        }

        return data;
    }

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(FirstTwoOfEachFamily))]
    public void A_mild_draw_is_right_without_a_warning(string family, int index)
    {
        var trial = Trial.Run(Draw.Generate(seed: 1, index, mild: true));
        output.WriteLine(trial.Line);
        Assert.True(trial.Verdict == Verdict.Right, $"{family}: {trial.Verdict}, {trial.Judgement.Notes}");
    }

    /// <summary>
    /// SISR_DRAWS gives the count, SISR_DRAWS_SEED the seed, and SISR_DRAWS_LOG a file that gains a line for each draw.
    /// SISR_DRAWS_FAMILIES keeps only the families that it names.
    /// To see the table of a run that passes, add <c>--logger "console;verbosity=detailed"</c>.
    /// </summary>
    [ManyDrawsFact]
    public void No_draw_is_wrong_and_few_warn()
    {
        int count = Setting("SISR_DRAWS") ?? 0;
        int seed = Setting("SISR_DRAWS_SEED") ?? 1;
        string? log = Environment.GetEnvironmentVariable("SISR_DRAWS_LOG");
        string? family = Environment.GetEnvironmentVariable("SISR_DRAWS_FAMILIES");
        List<Trial> trials = [];
        for (int index = 0; index < count; index++)
        {
            if (family?.Contains(Draw.Families[index % Draw.Families.Count].Name, StringComparison.Ordinal) == false)
            {
                continue;
            }

            trials.Add(Trial.Run(Draw.Generate(seed, index)));
            if (!string.IsNullOrEmpty(log))
            {
                File.AppendAllLines(log, [trials[^1].Line]);
            }
        }

        output.WriteLine(Trial.Table(trials));
        string[] wrong = [.. trials.Where(trial => trial.Verdict == Verdict.Wrong).Select(trial => trial.Line)];
        int warned = trials.Count(trial => trial.Verdict == Verdict.Warned);
        Assert.True(wrong.Length == 0, $"{wrong.Length} of {count} draws are wrong:\n{string.Join('\n', wrong)}");
        Assert.True(warned <= 0.15 * count, $"{warned} of {count} draws warn, which is over 15%.");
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
