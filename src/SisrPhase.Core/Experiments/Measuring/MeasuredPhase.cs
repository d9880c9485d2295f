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
    /// <summary>Z and the mean of the kicked variable.</summary>
    public PhaseProfile Profile => ProfileOf(Variable, spikePhase: 0);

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

    /// <summary>Z of the kicked variable and the mean of any, with the spike at the given phase.</summary>
    internal PhaseProfile ProfileOf(int variable, double spikePhase)
    {
        var sensitivity = new CouplingFunction([.. Harmonics]);
        IReadOnlyList<double> means = Orbit[variable];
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

        return new PhaseProfile(Enumerable.Range(0, cells).Select(Piece), cells);
    }
}
