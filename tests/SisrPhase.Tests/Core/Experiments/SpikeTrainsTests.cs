using SisrPhase.Escape;
using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class SpikeTrainsTests
{
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1.01)]
    [InlineData(1.3)]
    public void A_spike_train_s_histogram_correlations_and_spectrum_agree_with_its_theory(double a)
    {
        var settings = new RunSettings(new Neuron(a, 1e-4, 0.01))
        {
            Model = ModelKind.Jump,
            Paths = 4096,
            Duration = 400,
        };
        KineticTheory theory = Expect.Shared.TheoriesOf(settings.Neuron).Kinetic.Value;
        double period = Math.Tau / theory.Frequency;
        var trains = new SpikeTrains(settings.Paths);
        _ = new FreeRun(settings, Expect.Shared, [trains]);

        // The histogram leaves out the longest thousandth, which holds up to 1% of the mean. Complete intervals alone
        // are 3% short.
        double mean = trains
            .IntervalDensity()
            .Sum(bin => bin.Density.Value * (bin.To - bin.From) * (bin.From + bin.To) / 2);
        Assert.InRange(mean / period, 0.98, 1.01);

        // Only neighbours share a jump: D_e = ω² Var T (1 + 2ρ₁)/⟨T⟩.
        double first =
            ((theory.Diffusion / (Math.Tau * theory.Frequency * Math.Pow(theory.PeriodVariation, 2))) - 1) / 2;
        Assert.Equal(8, trains.SerialCorrelations().Count());
        Assert.All(trains.SerialCorrelations(), at => Expect.Agrees(at.Lag == 1 ? first : 0, at.Correlation));

        // At the lowest frequency, which is not quite 0, the spectrum is the growth rate of the count's variance.
        double lowest = theory.Diffusion / (Math.Tau * Math.Tau);
        Expect.Agrees(lowest, trains.Spectrum().First().Power, 0.03 * lowest);
    }
}
