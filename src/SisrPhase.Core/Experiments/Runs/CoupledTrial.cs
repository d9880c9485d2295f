using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Models;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Runs;

/// <summary>Sets up a <see cref="CoupledRun"/>, and gathers φ = θ₁ − θ₂. Partners are neighbouring lanes.</summary>
internal sealed class CoupledTrial : EnsembleTrial
{
    private const int Bins = CoupledRun.Bins;

    private readonly Seed seed;
    private readonly Connection connection;
    private readonly NodeModel node;

    public CoupledTrial(RunSettings settings, Coupling coupling, Runner runner)
        : this(settings, new Connection(coupling, [runner.Resolve(settings.Problem)], graph: null), runner) { }

    private CoupledTrial(RunSettings settings, Connection connection, Runner runner)
        : base(connection.Posed(settings), settings.Model.Model(), runner)
    {
        this.connection = connection;
        Settling = new PairSettling(Pairs);
        Problem.Portrait.RequireChosenCycle();
        var alone = new NodeModel(Model.Build(Settings, runner));
        node = Model.Coupled(alone, Settings, runner.TheoriesOf(Problem), connection, runner);
        Dynamics = node.Dynamics;
        Clock clock = Sampling.ClockFor(
            node.ScheduleUnder(connection.Pull).Scaled(settings.StepFactor),
            settings.Duration,
            Problem.Units
        );
        seed = new Seed(settings.Seed).Child("coupled");
        Ensemble = new Ensemble(Label("pairs"), clock, 2 * Pairs, Member, (first, count) =>
            new Tally(this, first / 2, count / 2)
        )
        {
            Coupling = connection.EdgesOf(node, Settings.Model.HasStates()),
        };
    }

    public int Pairs => Settings.Paths;

    /// <summary>Why the coupling, the step, the model or the phases may mislead.</summary>
    public IEnumerable<Warning> Doubts => [.. connection.Warnings, .. Warnings(connection.Coupling), .. node.Warnings];

    /// <summary>The sum over pairs of each pair's share of the last fifth of the run in each bin.</summary>
    public Vector<double> Shares { get; } = Vector<double>.Build.Dense(Bins);

    /// <summary>The sum of its outer product with itself. Only pairs are independent, and not bins.</summary>
    public Matrix<double> Products { get; } = Matrix<double>.Build.Dense(Bins, Bins);

    /// <summary>Whether the pairs have settled.</summary>
    public PairSettling Settling { get; }

    /// <summary>The series of the first pairs.</summary>
    public List<double[]> Kept { get; } = [];

    public Estimate AntiphaseShare => Mean(bin => Math.Abs(CoupledRun.BinCentre(bin)) > Math.PI / 2 ? 1 : 0);

    public Estimate MeanCosine => Mean(bin => Math.Cos(CoupledRun.BinCentre(bin)));

    // A pair may shrink off its levels on the way to its lasting state, and that passes in a longer run.
    public override Need Need =>
        Settling.Need == Need.Must ? Need.Must
        : Levels.Warnings.Length > 0 ? Need.Wish
        : Need.None;

    /// <summary>The mean over pairs of a quantity that has these values in the bins.</summary>
    public Estimate Mean(Func<int, double> valueIn)
    {
        Vector<double> values = Vector<double>.Build.Dense(Bins, valueIn);
        double mean = values * Shares / Pairs;
        double variance = Math.Max((values * Products * values / Pairs) - (mean * mean), 0);
        return new Estimate(mean, Pairs > 1 ? Math.Sqrt(variance / (Pairs - 1)) : null);
    }

    protected override IEnumerable<ConvergenceMetric> ReadMetrics() =>
        [
            new("the share in antiphase", AntiphaseShare, Tolerance.Order) { ByPath = Settling.Shares },
            new("the mean cosine of the phase difference", MeanCosine, PairSettling.CosineTolerance)
            {
                ByPath = Settling.Cosines,
            },
        ];

    // A pair starts at a random phase, and the pairs' differences fill the circle evenly.
    private Oscillator Member(int index)
    {
        int pair = index / 2;
        double phase = Math.Tau * seed.Child(pair).Child("start").Uniform;
        if (int.IsEvenInteger(index))
        {
            phase += SpreadPhase(pair);
        }

        return node.Oscillator(seed.Child(index), Angle.Positive(phase), seed.Child(pair).Child("common"));
    }

    private sealed class Tally(CoupledTrial trial, int first, int pairs) : Observer
    {
        private readonly Clock clock = trial.Clock;
        private readonly double[][] kept = Sampling.KeptSeries(first, pairs);
        private readonly double[,] counts = new double[pairs, Bins];
        private readonly PairSettling.Course[] courses = new PairSettling.Course[pairs];

        public override void Sample(long index, Slice slice)
        {
            int? point = clock.SeriesPoint(index);
            int fifth = clock.FifthOf(index);
            for (int pair = 0; pair < pairs; pair++)
            {
                bool isKept = point is not null && pair < kept.Length;
                if (!isKept && !PairSettling.Course.Reads(fifth))
                {
                    return;
                }

                double phase = Angle.Signed(slice.Phase(2 * pair) - slice.Phase((2 * pair) + 1));
                Count(pair, fifth, phase);
                if (isKept)
                {
                    kept[pair][point!.Value] = phase;
                }
            }
        }

        public override void Fold()
        {
            trial.Kept.AddRange(kept);
            trial.Settling.Add(courses, clock.SamplesPerFifth());
            Matrix<double> shares = Matrix<double>.Build.DenseOfArray(counts) / clock.SamplesPerFifth();
            foreach (Vector<double> own in shares.EnumerateRows())
            {
                trial.Shares.Add(own, trial.Shares);
                trial.Products.Add(own.OuterProduct(own), trial.Products);
            }
        }

        private void Count(int pair, int fifth, double phase)
        {
            courses[pair].Add(fifth, phase);
            if (fifth == 5)
            {
                int bin = Math.Clamp((int)((phase + Math.PI) * Bins / Math.Tau), 0, Bins - 1);
                counts[pair, bin]++;
            }
        }
    }
}
