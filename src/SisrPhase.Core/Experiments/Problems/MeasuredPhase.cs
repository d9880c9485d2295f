using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments;

/// <summary>
/// All that a phase model takes from a <see cref="PairedResponse"/>, with θ = 0 at the spike. It is plain data, which a
/// program may store and later hand to <see cref="Runner.Remember"/>.
/// </summary>
/// <param name="Subject">Names the equations, their values and their spikes, as <see cref="SubjectOf"/> does.</param>
/// <param name="Variable">The index of the variable that was kicked.</param>
/// <param name="Frequency">ω_e.</param>
/// <param name="Diffusion">D_e.</param>
/// <param name="Harmonics">Z_0, Z_1 and so on, in Z(θ) = Z_0 + 2 Re Σ Z_n e^(inθ).</param>
/// <param name="Orbit">For each variable, its mean in equal cells of θ.</param>
/// <param name="Diagnostics">Why it may mislead.</param>
public sealed record MeasuredPhase(
    string Subject,
    int Variable,
    Estimate Frequency,
    Estimate Diffusion,
    IReadOnlyList<Complex> Harmonics,
    IReadOnlyList<IReadOnlyList<double>> Orbit,
    IReadOnlyList<Warning> Diagnostics
)
{
    /// <summary>
    /// Independent errors of the harmonics. Each is a series e_k like theirs, and Z has the covariance Σ_k e_k(θ)
    /// e_k(θ′).
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Complex>> Errors { get; init; } = [];

    /// <summary>Z and the mean of the kicked variable.</summary>
    public PhaseProfile Profile => ProfileWithSpikeAt(0);

    internal Rhythm Rhythm => Rhythm.Of(Frequency, Diffusion);

    /// <summary>A text that is the same for two problems only if one measurement serves both.</summary>
    public static string SubjectOf(Problem problem)
    {
        OdeSystem system = problem.Equations;
        OdeModel model = system.Model;
        object?[] facts =
        [
            model.Text.ReplaceLineEndings("\n").Trim(),
            .. system.Values.Parameters,
            .. system.InitialState(),
            .. model.WithAddedNoise,
            .. model.Walls.SelectMany(wall => new double[] { wall.Variable, wall.Low, wall.High }),
            model.HeldTime,
            problem.SpikeName,
            system.Threshold,
            system.Rearm,
        ];
        string text = string.Join('|', facts.Select(fact => FormattableString.Invariant($"{fact}")));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>
    /// One phase model from the measurements of several variables. The first gives the rhythm and the orbit.
    /// </summary>
    /// <param name="all">The measurements.</param>
    /// <param name="names">Those of the system's variables.</param>
    /// <param name="read">The other variables whose orbit is wanted.</param>
    /// <param name="spikePhase">The θ that the spike is to have.</param>
    internal static PhaseModel ModelOf(
        MeasuredPhase[] all,
        IReadOnlyList<string> names,
        IEnumerable<int> read,
        double spikePhase
    )
    {
        MeasuredPhase first = all[0];
        Dictionary<string, PhaseProfile> profiles = all.ToDictionary(
            one => names[one.Variable],
            one => one.ProfileWithSpikeAt(spikePhase)
        );
        IReadOnlyList<double> MeansOf(int variable) =>
            (
                profiles.GetValueOrDefault(names[variable])
                ?? (first with { Variable = variable }).ProfileWithSpikeAt(spikePhase)
            ).Waveform.AsReadOnly();

        Dictionary<string, IReadOnlyList<double>> orbit = read.Union(all.Select(one => one.Variable))
            .ToDictionary(variable => names[variable], MeansOf);
        return new PhaseModel(first.Frequency, first.Diffusion, names[first.Variable], profiles, orbit)
        {
            FindSpikePhases = () => [spikePhase],
        }.With(all.SelectMany(one => one.Diagnostics).DistinctBy(warning => warning.Message));
    }

    private PhaseProfile ProfileWithSpikeAt(double spikePhase)
    {
        Func<double, double> CurveOf(IReadOnlyList<Complex> series) =>
            new CouplingFunction([.. series]).Shifted(-spikePhase).At;

        var sensitivity = new CouplingFunction([.. Harmonics]);
        IReadOnlyList<double> means = Orbit[Variable];
        const int cells = PhaseProfile.FineCells;
        OrbitPiece Piece(int cell)
        {
            double from = spikePhase + (Math.Tau * cell / cells);
            return new(
                from,
                from + (Math.Tau / cells),
                1,
                sensitivity.At(Math.Tau * (cell + 0.5) / cells),
                means[cell * means.Count / cells]
            );
        }

        return new PhaseProfile(Enumerable.Range(0, cells).Select(Piece), cells)
        {
            Errors = [.. Errors.Select(CurveOf)],
        };
    }
}
