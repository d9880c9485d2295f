using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>Sets up a <see cref="CoupledRun"/>, and gathers φ = θ₁ − θ₂. Partners are neighbouring lanes.</summary>
internal sealed class CoupledTrial : ITrial
{
    private const int Bins = CoupledRun.Bins;

    private readonly RunSettings settings;
    private readonly Runner runner;
    private readonly double strength;
    private readonly Dynamics dynamics;
    private readonly Seed seed;

    public CoupledTrial(RunSettings settings, double mu, Runner runner)
    {
        this.settings = settings;
        this.runner = runner;
        Units units = runner.UnitsOf(settings);
        double rate = Math.Abs(Limit.Mu.For(settings.System).Check(mu));
        strength = rate * units.Input;
        OscillatorModel model = settings.Model.Model();
        dynamics = model.BuildDriven(settings, runner);
        Clock = Sampling.ClockFor(dynamics.ScheduleFor(2 * rate), settings.Duration, units);
        seed = new Seed(settings.Seed).Child("coupled");
        Ensemble = new Ensemble(
            "pairs",
            Clock,
            2 * Pairs,
            Member,
            (first, count) => new Tally(this, first / 2, count / 2),
            model.Coupling(settings, mu, runner)
        );
    }

    public int Pairs => settings.Paths;

    public Clock Clock { get; }

    public Ensemble Ensemble { get; }

    /// <summary>The sum over pairs of each pair's share of the last fifth of the run in each bin.</summary>
    public Vector<double> Shares { get; } = Vector<double>.Build.Dense(Bins);

    /// <summary>The sum of its outer product with itself. Only pairs are independent, and not bins.</summary>
    public Matrix<double> Products { get; } = Matrix<double>.Build.Dense(Bins, Bins);

    /// <summary>Over pairs: the share in antiphase in the last fifth of the run, less that in the one before.</summary>
    public RunningStatistics ShareChanges { get; } = new();

    /// <summary>The series of the first pairs.</summary>
    public List<double[]> Kept { get; } = [];

    public IEnumerable<string> Warnings =>
        Trials.Warnings(settings, dynamics.DoubtAbout(Clock.Schedule.Step, hasInput: strength > 0), strength, runner);

    // A pair starts at a random phase, and the pairs' differences fill the circle evenly.
    private Oscillator Member(int index)
    {
        int pair = index / 2;
        double phase = Math.Tau * seed.Child(pair).Child("start").Uniform;
        if (int.IsEvenInteger(index))
        {
            phase += Trials.SpreadPhase(pair);
        }

        return new Oscillator(dynamics, seed.Child(index), Angle.Positive(phase));
    }

    private sealed class Tally(CoupledTrial trial, int first, int pairs) : Observer
    {
        private readonly Clock clock = trial.Clock;
        private readonly double[][] kept = Sampling.KeptSeries(first, pairs);
        private readonly double[,] counts = new double[pairs, Bins];
        private readonly double[] antiphaseGains = new double[pairs];

        public override void Sample(long index, Slice slice)
        {
            int? point = clock.SeriesPoint(index);
            int fifth = clock.FifthOf(index);
            for (int pair = 0; pair < pairs; pair++)
            {
                bool isKept = point is not null && pair < kept.Length;
                if (!isKept && fifth < 4)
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
            trial.ShareChanges.PushRange(antiphaseGains.Select(gain => gain / clock.SamplesPerFifth()));
            Matrix<double> shares = Matrix<double>.Build.DenseOfArray(counts) / clock.SamplesPerFifth();
            foreach (Vector<double> own in shares.EnumerateRows())
            {
                trial.Shares.Add(own, trial.Shares);
                trial.Products.Add(own.OuterProduct(own), trial.Products);
            }
        }

        private void Count(int pair, int fifth, double phase)
        {
            bool isAntiphase = Math.Abs(phase) > Math.PI / 2;
            if (fifth == 4 && isAntiphase)
            {
                antiphaseGains[pair]--;
            }

            if (fifth == 5)
            {
                int bin = Math.Clamp((int)((phase + Math.PI) * Bins / Math.Tau), 0, Bins - 1);
                counts[pair, bin]++;
                if (isAntiphase)
                {
                    antiphaseGains[pair]++;
                }
            }
        }
    }
}
