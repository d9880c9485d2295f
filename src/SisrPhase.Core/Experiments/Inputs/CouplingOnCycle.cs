using System.Numerics;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Inputs;

/// <summary>A coupling between nodes that stay on their cycles, as tables over the cells of one node's phase.</summary>
internal sealed class CouplingOnCycle
{
    // A formula that is no product is computed for pairs of at most so many cells.
    private const int JointCells = 2048;

    // A pulse in a formula may be only a few cells wide, so a cell is then the mean over so many states within it.
    private const int LooksInCell = 32;

    // The reach is the largest effect among the pairs of so many phases.
    private const int LooksInTurn = 64;

    private readonly double[] parameters;
    private readonly double[] columns;

    /// <param name="terms">The coupling.</param>
    /// <param name="model">The node's phase model.</param>
    /// <param name="names">Those of the variables, by the indices that the terms use.</param>
    /// <param name="parameters">The node's values of the parameters in the terms.</param>
    /// <param name="columns">The values of an edge.</param>
    /// <param name="commonNoise">The D of each noise that the nodes share.</param>
    public CouplingOnCycle(
        CouplingTerms terms,
        PhaseModel model,
        IReadOnlyList<string> names,
        double[] parameters,
        double[] columns,
        IEnumerable<(int Variable, double Intensity)> commonNoise
    )
    {
        (this.parameters, this.columns) = (parameters, columns);
        int cells = model.Profile.Sensitivity.Length;
        double[] unused = new double[cells];
        double[][] orbit =
        [
            .. names.Select((name, variable) => terms.Sources.Contains(variable) ? [.. model.Orbit[name]] : unused),
        ];
        double[] SensitivityOf(int variable) => model.Profiles[names[variable]].Sensitivity;

        double[][] tables = Tabulate(terms, orbit);
        double[][] sensitivities = [.. terms.Plan.Sums.Select(_ => new double[cells])];
        foreach ((ReceiverFactor factor, double[] values) in terms.Factors.Zip(tables[terms.Signals.Length..]))
        {
            double[] z = SensitivityOf(factor.Variable);
            for (int cell = 0; cell < cells; cell++)
            {
                sensitivities[factor.Sum][cell] += z[cell] * values[cell];
            }
        }

        double[] OfNoise((int Variable, double Intensity) noise) =>
            Array.ConvertAll(SensitivityOf(noise.Variable), z => Math.Sqrt(noise.Intensity) * z);

        Tables = new(terms.Plan, tables[..terms.Signals.Length], sensitivities, [.. commonNoise.Select(OfNoise)]);
        Reach = FindReach();
    }

    /// <summary>The coupling of Eq. (5).</summary>
    public PhaseCoupling Tables { get; }

    /// <summary>For each sum, the Fourier coefficients of its part of Γ, without the edge's own factor.</summary>
    public Complex[][] Harmonics => field ??= [.. Plan.Sums.Select(HarmonicsOf)];

    /// <summary>D_c g(φ), where g(φ) = ⟨Z(θ) Z(θ + φ)⟩. Null without common noise.</summary>
    public CouplingFunction? SharedNoise =>
        Tables.NoiseSensitivities is [_, ..] all ? new(Sum(all.Select(z => PhaseProfile.Correlation(z, z)))) : null;

    /// <summary>About the most that one edge of weight 1 adds to dθ/dt, over μ.</summary>
    public double Reach { get; }

    private SignalPlan Plan => Tables.Plan;

    public static Answer<CouplingOnCycle> Of(Connection connection, Problem node, PhaseModel model)
    {
        CouplingTerms terms = connection.Terms;
        if (terms.DependsOnTime)
        {
            return Answer<CouplingOnCycle>.None(
                "The coupling depends on t, so it is no function of two phases.",
                $"Use {SettingNames.FullModel}."
            );
        }

        var found = new CouplingOnCycle(
            terms,
            model,
            node.Variables,
            connection.ParametersOf(node),
            connection.LargestValues,
            connection.CommonNoise
        );
        double[][] tables = [.. found.Tables.Signals, .. found.Tables.Sensitivities];
        return tables.All(table => Array.TrueForAll(table, double.IsFinite)) && double.IsFinite(found.Reach)
            ? new(found)
            : Answer<CouplingOnCycle>.None("The coupling has no finite value somewhere on the cycle.");
    }

    /// <summary>Γ(φ) = ⟨Z(θ) · G(X(θ), X(θ − φ))⟩, with no delay.</summary>
    public CouplingFunction Average() =>
        new(Sum(Harmonics.Zip(Plan.Sums.Select(FactorOf), (own, factor) => Array.ConvertAll(own, c => factor * c))));

    /// <summary>The coupling of Eq. (9), with all the harmonics that a run may keep.</summary>
    public AveragedCoupling Averaged()
    {
        const int most = AveragedCoupling.MostHarmonics;
        AveragedTerm TermOf(EdgeSum sum, int index) =>
            sum switch
            {
                // Like nodes need only Γ's own coefficients, and e^(inθ) of the sender.
                { Joint: not null } => new(Harmonics[index], [.. Enumerable.Repeat(Complex.One, most + 1)]),
                { Signal: { } signal } => new(
                    PhaseProfile.Spectrum(Tables.Sensitivities[index], most),
                    PhaseProfile.Spectrum(Tables.Signals[signal], most)
                ),
                _ => new([Tables.Sensitivities[index].Average()], Sender: null),
            };

        return new(Plan, [.. Plan.Sums.Select(TermOf)], Tables.NoiseSensitivities);
    }

    private static Complex[] Sum(IEnumerable<Complex[]> series) =>
        series.Aggregate((sum, next) => [.. sum.Zip(next, Complex.Add)]);

    // Each signal and factor. Within a cell each variable follows the gentler of its two slopes, so that a jump is not
    // smeared.
    private double[][] Tabulate(CouplingTerms terms, double[][] orbit)
    {
        int cells = orbit[0].Length;
        int looks = terms.HasKinks ? LooksInCell : 1;
        Evaluator evaluate = terms.NodeTape.Compile(parameters);
        double[] state = new double[orbit.Length];
        double[] values = new double[terms.Signals.Length + terms.Factors.Count];
        double[][] tables = [.. values.Select(_ => new double[cells])];
        for (int look = 0; look < cells * looks; look++)
        {
            int cell = look / looks;
            double offset = (((look % looks) + 0.5) / looks) - 0.5;
            for (int variable = 0; variable < orbit.Length; variable++)
            {
                double[] means = orbit[variable];
                double slope = Math.MinMagnitude(
                    means[(cell + 1) % cells] - means[cell],
                    means[cell] - means[(cell + cells - 1) % cells]
                );
                state[variable] = means[cell] + (offset * slope);
            }

            evaluate(state, noise: [], time: 0, values);
            for (int table = 0; table < tables.Length; table++)
            {
                tables[table][cell] += values[table] / looks;
            }
        }

        return tables;
    }

    private double FindReach()
    {
        double[][] sensitivities = Tables.Sensitivities;
        int stride = sensitivities[0].Length / LooksInTurn;
        Func<int, int, double>[] terms = [.. Plan.Sums.Select(TermAtCells)];
        double[] factors = [.. Plan.Sums.Select(FactorOf)];
        double reach = 0;
        for (int pair = 0; pair < LooksInTurn * LooksInTurn; pair++)
        {
            (int receiver, int sender) = (pair / LooksInTurn * stride, pair % LooksInTurn * stride);
            double effect = 0;
            for (int sum = 0; sum < terms.Length; sum++)
            {
                effect += sensitivities[sum][receiver] * factors[sum] * terms[sum](receiver, sender);
            }

            reach = Math.Max(reach, Math.Abs(effect));
        }

        return reach;
    }

    private double FactorOf(EdgeSum sum) =>
        sum.OfEdge is null ? 1 : new Tape([sum.OfEdge]).Bind(parameters)(columns)[0];

    // A sum's term, for the receiver's cell and the sender's.
    private Func<int, int, double> TermAtCells(EdgeSum sum)
    {
        double[][] signals = Tables.Signals;
        if (sum.Joint is null)
        {
            return (_, other) => sum.Signal is { } signal ? signals[signal][other] : 1;
        }

        Evaluator evaluate = new Tape([sum.Joint]).Compile(parameters);
        double[] inputs = [.. columns, .. new double[signals.Length]];
        double[] value = new double[1];
        return (own, other) =>
        {
            for (int signal = 0; signal < signals.Length; signal++)
            {
                inputs[columns.Length + signal] = signals[signal][Plan.Signals[signal].IsSent ? other : own];
            }

            evaluate(inputs, noise: [], time: 0, value);
            return value[0];
        };
    }

    private Complex[] HarmonicsOf(EdgeSum sum, int index)
    {
        double[] z = Tables.Sensitivities[index];
        Func<int, int, double> term = TermAtCells(sum);
        Complex[] ofProduct = PhaseProfile.Correlation(z, [.. z.Select((_, other) => term(other, other))]);
        if (sum.Joint is null)
        {
            return ofProduct;
        }

        int stride = Math.Max(z.Length / JointCells, 1);
        int cells = z.Length / stride;
        double[] gamma = new double[cells];
        for (int lag = 0; lag < cells; lag++)
        {
            for (int own = 0; own < cells; own++)
            {
                gamma[lag] += z[own * stride] * term(own * stride, (own - lag + cells) % cells * stride) / cells;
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
