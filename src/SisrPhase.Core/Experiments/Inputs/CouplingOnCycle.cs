using System.Numerics;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments;

/// <summary>A coupling between nodes that stay on their cycles, as tables over the cells of one node's phase.</summary>
internal sealed class CouplingOnCycle
{
    // A formula that is no product is computed for pairs of at most so many cells.
    private const int JointCells = 2048;

    // A pulse in a formula may be only a few cells wide, so a cell is then the mean over so many states within it.
    private const int LooksInCell = 32;

    private readonly Connection connection;
    private readonly double[] parameters;
    private readonly Lazy<Complex[][]> harmonics;

    private CouplingOnCycle(Connection connection, OdeSystem system, Dictionary<int, PhaseProfile> profiles)
    {
        this.connection = connection;
        parameters = system.Values.Parameters;
        CouplingTerms terms = connection.Terms;
        int cells = profiles.Values.First().Sensitivity.Length;
        double[][] orbit =
        [
            .. system.Variables.Select(
                (_, variable) => profiles.GetValueOrDefault(variable)?.Waveform ?? new double[cells]
            ),
        ];
        double[] Table(Term term) =>
            Tabulate(new Tape([term]).Compile(parameters), orbit, terms.HasKinks ? LooksInCell : 1);

        Signals = [.. terms.Signals.Select(Table)];
        Gains = [.. terms.Plan.Sums.Select(_ => new double[cells])];
        foreach (Gain gain in terms.Gains)
        {
            foreach ((int cell, double factor) in Table(gain.Factor).Index())
            {
                Gains[gain.Sum][cell] += profiles[gain.Variable].Sensitivity[cell] * factor;
            }
        }

        NoiseGains =
        [
            .. connection.CommonNoise.Select(noise =>
                Array.ConvertAll(profiles[noise.Variable].Sensitivity, z => Math.Sqrt(noise.Intensity) * z)
            ),
        ];
        harmonics = new(() => [.. terms.Plan.Sums.Select(HarmonicsOf)]);
    }

    /// <summary>Each of the node's signals.</summary>
    public double[][] Signals { get; }

    /// <summary>What each sum is multiplied by in dθ/dt: Z times the receiver's part of the formula.</summary>
    public double[][] Gains { get; }

    /// <summary>√D Z for each common noise.</summary>
    public double[][] NoiseGains { get; }

    /// <summary>Why Z leaves out part of the coupling's effect, or null.</summary>
    public Warning? Doubt { get; private init; }

    /// <summary>For each sum, the Fourier coefficients of its part of Γ, without the edge's own factor.</summary>
    public Complex[][] Harmonics => harmonics.Value;

    /// <summary>D_c g(φ), where g(φ) = ⟨Z(θ) Z(θ + φ)⟩. Null without common noise.</summary>
    public CouplingFunction? SharedNoise =>
        NoiseGains.Length == 0 ? null : new(Sum(NoiseGains.Select(gain => PhaseProfile.Correlation(gain, gain))));

    /// <summary>About the most that one edge of weight 1 adds to dθ/dt, over μ.</summary>
    public double Reach
    {
        get
        {
            const int looks = 64;
            int stride = Gains[0].Length / looks;
            Func<int, int, double>[] heard = [.. Plan.Sums.Select(HeardBy)];
            double[] factors = [.. Plan.Sums.Select(FactorOf)];
            double At(int own, int other) =>
                Gains.Select((gain, sum) => gain[own] * factors[sum] * heard[sum](own, other)).Sum();

            IEnumerable<int> cells = Enumerable.Range(0, looks).Select(look => look * stride);
            return cells.Max(own => cells.Max(other => Math.Abs(At(own, other))));
        }
    }

    private SignalPlan Plan => connection.Terms.Plan;

    public static Answer<CouplingOnCycle> Of(Connection connection, Problem node, PhaseReduction reduction)
    {
        CouplingTerms terms = connection.Terms;
        if (terms.DependsOnTime)
        {
            return Answer<CouplingOnCycle>.None(
                "The coupling depends on t, so it is no function of two phases.",
                $"Use {Means.FullModel}."
            );
        }

        int[] driven = [.. terms.Targets.Union(connection.CommonNoise.Select(noise => noise.Variable))];
        Dictionary<int, Answer<PhaseProfile>> profiles = driven
            .Union(terms.Sources)
            .ToDictionary(variable => variable, variable => reduction.ProfileOf(variable, driven.Contains(variable)));
        if (profiles.Values.FirstOrDefault(profile => profile.OrNull is null)?.Refusal is { } refusal)
        {
            return new(refusal);
        }

        var found = new CouplingOnCycle(
            connection,
            node.Equations,
            profiles.ToDictionary(one => one.Key, one => one.Value.Value)
        )
        {
            Doubt = driven.Select(reduction.DoubtOf).FirstOrDefault(warning => warning is not null),
        };
        bool isFinite =
            found.Signals.Concat(found.Gains).All(table => table.All(double.IsFinite)) && double.IsFinite(found.Reach);
        return isFinite
            ? new(found)
            : Answer<CouplingOnCycle>.None("The coupling has no finite value somewhere on the cycle.");
    }

    /// <summary>Γ(φ) = ⟨Z(θ) · G(X(θ), X(θ − φ))⟩, with no delay.</summary>
    public CouplingFunction Average() =>
        new(Sum(Harmonics.Zip(Plan.Sums.Select(FactorOf), (own, factor) => Array.ConvertAll(own, c => factor * c))));

    // Within a cell each variable follows the gentler of its two slopes, so that a jump is not smeared.
    private static double[] Tabulate(Evaluator formula, double[][] orbit, int looks)
    {
        int cells = orbit[0].Length;
        double[] table = new double[cells];
        double[] state = new double[orbit.Length];
        double[] value = new double[1];
        for (int look = 0; look < cells * looks; look++)
        {
            int cell = look / looks;
            double offset = (((look % looks) + 0.5) / looks) - 0.5;
            foreach ((int variable, double[] means) in orbit.Index())
            {
                double slope = Math.MinMagnitude(
                    means[(cell + 1) % cells] - means[cell],
                    means[cell] - means[(cell + cells - 1) % cells]
                );
                state[variable] = means[cell] + (offset * slope);
            }

            formula(state, noise: [], time: 0, value);
            table[cell] += value[0] / looks;
        }

        return table;
    }

    private static Complex[] Sum(IEnumerable<Complex[]> series) =>
        series.Aggregate((sum, next) => [.. sum.Zip(next, Complex.Add)]);

    private double FactorOf(EdgeSum sum) =>
        sum.OfEdge is null ? 1 : new Tape([sum.OfEdge]).Bind(parameters)(connection.LargestValues)[0];

    // A sum's term, for the receiver's cell and the sender's.
    private Func<int, int, double> HeardBy(EdgeSum sum)
    {
        if (sum.Joint is null)
        {
            return (_, other) => sum.Signal is { } signal ? Signals[signal][other] : 1;
        }

        Evaluator evaluate = new Tape([sum.Joint]).Compile(parameters);
        double[] inputs = [.. connection.LargestValues, .. new double[Signals.Length]];
        double[] value = new double[1];
        bool[] isSent = Plan.IsSent;
        return (own, other) =>
        {
            for (int signal = 0; signal < isSent.Length; signal++)
            {
                inputs[inputs.Length - isSent.Length + signal] = Signals[signal][isSent[signal] ? other : own];
            }

            evaluate(inputs, noise: [], time: 0, value);
            return value[0];
        };
    }

    private Complex[] HarmonicsOf(EdgeSum sum, int index)
    {
        double[] gain = Gains[index];
        Func<int, int, double> heard = HeardBy(sum);
        Complex[] ofProduct = PhaseProfile.Correlation(gain, [.. gain.Select((_, other) => heard(other, other))]);
        if (sum.Joint is null)
        {
            return ofProduct;
        }

        int stride = Math.Max(gain.Length / JointCells, 1);
        int cells = gain.Length / stride;
        double[] gamma = new double[cells];
        for (int lag = 0; lag < cells; lag++)
        {
            for (int own = 0; own < cells; own++)
            {
                gamma[lag] += gain[own * stride] * heard(own * stride, (own - lag + cells) % cells * stride) / cells;
            }
        }

        // These values stand at the starts of their cells, and not at the centres.
        return
        [
            .. PhaseProfile
                .Spectrum(gamma, ofProduct.Length - 1)
                .Select((c, n) => c * Complex.FromPolarCoordinates(1, Math.PI * n / cells)),
        ];
    }
}
