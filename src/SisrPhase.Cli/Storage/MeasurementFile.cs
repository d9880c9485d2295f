using System.Numerics;
using System.Text.Json;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Cli.Storage;

/// <summary>
/// The measured sensitivities that a run was built on, as it keeps them in its folder. Format version 1.
/// </summary>
internal static class MeasurementFile
{
    public const string Suffix = "_measurement.json";

    private const int Version = 1;

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Those of a folder, in the order of their names.</summary>
    public static string[] In(string folder) =>
        Directory.Exists(folder) ? [.. Directory.GetFiles(folder, $"*{Suffix}").Order(StringComparer.Ordinal)] : [];

    public static string TextOf(IEnumerable<MeasuredPhase> measurements) =>
        JsonSerializer.Serialize(new Whole(Version, [.. measurements.Select(Stored.Of)]), Format) + "\n";

    public static MeasuredPhase[] Read(string path)
    {
        UsageException Damaged(string cause) => new($"{path} is no measurement that this version can read: {cause}");
        try
        {
            Whole? whole = JsonSerializer.Deserialize<Whole>(TextFile.Read(path), Format);
            return whole is { Version: Version } && whole.Measurements.All(one => one?.IsWhole == true)
                ? [.. whole.Measurements.Select(one => one.Restore())]
                : throw Damaged("it is incomplete, or of a later format. Remove it to measure again.");
        }
        catch (JsonException)
        {
            throw Damaged("it is cut short or has been edited. Remove it to measure again.");
        }
    }

    private sealed record Whole(int Version, Stored[] Measurements);

    private sealed record StoredSeries(double[] Real, double[] Imag)
    {
        public static StoredSeries Of(IReadOnlyList<Complex> series) =>
            new([.. series.Select(z => z.Real)], [.. series.Select(z => z.Imaginary)]);

        public Complex[] Restore() => [.. Real.Zip(Imag, (real, imaginary) => new Complex(real, imaginary))];
    }

    private sealed record Stored(
        string Subject,
        int Variable,
        double OmegaE,
        double? OmegaESe,
        double Diffusion,
        double? DiffusionSe,
        double[] ZReal,
        double[] ZImag,
        double[][] Orbit,
        StoredWarning[] Warnings,
        StoredSeries[]? ZErrors = null
    )
    {
        [System.Text.Json.Serialization.JsonIgnore]
        public bool IsWhole =>
            ZReal.Length > 1
            && ZReal.Length == ZImag.Length
            && (OmegaE, Diffusion) is (> 0, >= 0)
            && (ZErrors ?? []).All(error => error?.Real.Length == ZReal.Length && error.Imag.Length == ZReal.Length)
            && Variable >= 0
            && Variable < Orbit.Length
            && Orbit.All(means => means?.Length > 0);

        public static Stored Of(MeasuredPhase measured) =>
            new(
                measured.Subject,
                measured.Variable,
                measured.Frequency.Value,
                measured.Frequency.StandardError,
                measured.Diffusion.Value,
                measured.Diffusion.StandardError,
                StoredSeries.Of(measured.Harmonics).Real,
                StoredSeries.Of(measured.Harmonics).Imag,
                [.. measured.Orbit.Select(means => means.ToArray())],
                [.. measured.Diagnostics.Select(warning => new StoredWarning(warning.Code, warning.WithFlags()))],
                [.. measured.Errors.Select(StoredSeries.Of)]
            );

        public MeasuredPhase Restore() =>
            new(
                Subject,
                Variable,
                new Estimate(OmegaE, OmegaESe),
                new Estimate(Diffusion, DiffusionSe),
                new StoredSeries(ZReal, ZImag).Restore(),
                Orbit,
                [.. Warnings.Select(warning => new Warning(new WarningCode(warning.Code), warning.Text))]
            )
            {
                Errors = [.. (ZErrors ?? []).Select(error => error.Restore())],
            };
    }
}
