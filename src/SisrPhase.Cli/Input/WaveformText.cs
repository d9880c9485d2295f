using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Model;
using SisrPhase.Phase;
using static System.FormattableString;

namespace SisrPhase.Cli.Input;

/// <summary>
/// The value of --waveform. That of a file holds its points, as in pulse.csv [0 1; 0.5 0], so that a manifest needs no
/// file to be run again.
/// </summary>
internal sealed class WaveformText
{
    private const string Sine = "sine";
    private const string Square = "square";
    private const string Optimal = "optimal";

    private static readonly string[] Extensions = [".csv", ".tsv", ".txt", ".dat"];

    private readonly string text;
    private readonly Waveform? fixedShape;

    private WaveformText(string text, Waveform? fixedShape) => (this.text, this.fixedShape) = (text, fixedShape);

    public static Option<WaveformText> Option { get; } =
        new(
            "waveform",
            "W",
            "The force is mu W(frequency t): sine, square, optimal, a formula in phase, or a CSV file of one period; "
                + "by default sine.",
            Parse
        )
        {
            Choices = [Sine, Square, Optimal],
            NamesFile = IsFile,
        };

    /// <summary>The waveform that the settings give, or null for the sine.</summary>
    /// <param name="settings">The options.</param>
    /// <param name="profile">Gives the Z for which one may be optimal.</param>
    public static Waveform? In(Settings settings, Func<PhaseProfile> profile) =>
        (settings.Has(Option) ? settings.Get(Option) : null) switch
        {
            { text: Optimal } => Waveform.OptimalFor(profile()),
            var given => given?.fixedShape,
        };

    public override string ToString() => text;

    private static bool IsFile(string text) => Extensions.Contains(Path.GetExtension(text.Trim()).ToLowerInvariant());

    private static WaveformText Parse(string text)
    {
        if (IsFile(text))
        {
            string path = Values.ParsePath("waveform", text);
            IEnumerable<string> points = WaveformFile
                .Read(path)
                .Select(point => Invariant($"{point.Phase} {point.Value}"));
            return Parse($"{Path.GetFileName(path)} [{string.Join("; ", points)}]");
        }

        return text.ToLowerInvariant() switch
        {
            Sine => new(Sine, null),
            Square => new(Square, Waveform.Square),
            Optimal => new(Optimal, null),
            [.., ']'] when text.Contains(" [") => new(text, Listed(text[(text.LastIndexOf('[') + 1)..^1])),
            var word when word.All(char.IsAsciiLetter) && word is not ("phase" or "pi") => throw new UsageException(
                "--waveform must be sine, square, optimal, a formula in phase, or a file that ends in .csv, "
                    + $"but is '{Quote.Brief(text)}'."
            ),
            _ => new(text, Waveform.Of(text)),
        };
    }

    private static Waveform Listed(string points) =>
        Waveform.Through([
            .. points
                .Split(';')
                .Select(point => point.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Select(pair =>
                    pair is [var phase, var value] ? (Csv.Number(phase), Csv.Number(value)) : (double.NaN, 0)
                ),
        ]);
}
