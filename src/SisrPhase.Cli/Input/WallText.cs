using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>One value of --wall. An end that is null is open.</summary>
internal sealed record WallText(string Name, double? Low, double? High)
{
    public static WallText Parse(string text)
    {
        static double? End(string number) =>
            number.Length == 0 ? null : Values.ParseNumber(Limit.OfFile("wall"), number);

        const StringSplitOptions trimmed = StringSplitOptions.TrimEntries;
        return
            text.Split('=', trimmed) is [{ Length: > 0 } name, not ":" and var ends]
            && ends.Split(':', trimmed) is [var low, var high]
            ? new WallText(name, End(low), End(high))
            : throw new UsageException($"--wall must be like x=0:1, x=0: or x=:1, but is '{Quote.Brief(text)}'.");
    }

    public override string ToString() => FormattableString.Invariant($"{Name}={Low}:{High}");
}
