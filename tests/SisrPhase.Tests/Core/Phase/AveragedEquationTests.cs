using CsCheck;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Tests.Core;

public class AveragedEquationTests
{
    private static CouplingFunction Forcing => Profile.Forcing();

    private static CouplingFunction Pair => Profile.Coupling().Antisymmetric();

    private static PhaseProfile Profile => Expect.Shared.TheoriesOf(Neuron.Paper).Profile(Sensitivity.Hybrid).Value;

    [Fact]
    public void The_coupling_functions_give_the_reference_values()
    {
        Assert.Equal(1.25986, Forcing.Maximum().Value, 1e-3);
        Assert.Equal(0.5491, Forcing.At(0), 5e-3);
        Assert.Equal(-1.1339, Forcing.At(Math.PI / 2), 5e-3);
        Assert.Equal(-0.6945, Pair.Minimum().Value, 5e-3);
        Assert.Equal(0.7365, Pair.Minimum().Phase, 5e-3);
        IReadOnlyList<LockedState> states = Pair.LockedStates(0);
        Assert.Equal([false, true, false, true], states.Select(state => state.IsStable));
        Assert.All(states.Zip([-2.39, 0, 2.39, Math.PI]), pair => Assert.Equal(pair.Second, pair.First.Phase, 0.05));
        Assert.Equal(-0.036, states[3].Slope, 0.005);
    }

    [Theory]
    [InlineData(0.5, 0.859, 3.184)]
    [InlineData(-0.5, 0.043, 4.001)]
    [InlineData(1.2, 1.712, 2.331)]
    public void Locked_states_are_where_the_noiseless_equation_ends(double detuning, double stable, double unstable)
    {
        IReadOnlyList<LockedState> states = Forcing.LockedStates(detuning);
        Assert.Equal(stable, states.Single(state => state.IsStable).Phase, 2e-3);
        Assert.Equal(unstable, Angle.Positive(states.Single(state => !state.IsStable).Phase), 2e-3);
        Assert.Equal(stable, new AveragedEquation(Forcing, 0.05, detuning, 0).Noiseless(0, 1000, 10)[^1], 2e-3);
        Assert.Empty(Forcing.LockedStates(4 * detuning));
    }

    // The reference takes the paper's D_e.
    [Theory]
    [InlineData(1.2, 0.0166)]
    [InlineData(2, 0.0770)]
    [InlineData(-2, -0.0788)]
    public void The_averaged_drift_is_the_reference_in_theory_and_simulation(double detuning, double drift)
    {
        // The reference at ±2 is a finite run without noise, so it is within 2π/t of the long-run mean of both.
        double predicted = new AveragedEquation(Forcing, 0.05, detuning, 0.0104).MeanDrift();
        Assert.Equal(drift, predicted, Math.Abs(detuning) == 2 ? 2e-3 : 2e-4);
        RunSettings run = Expect.Paper with
        {
            Model = ModelKind.Averaged,
            Rhythm = new Rhythm(2.5, 0.0104),
            Paths = 64,
            Duration = 5000,
        };
        Expect.Agrees(predicted, ForcedRun.Detuned(run, 0.05, detuning, Expect.Shared).Drift);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0.05, 0.076, 0.062)]
    [InlineData(0.1, 0.0095, 0.002)]
    public void The_pair_density_is_the_reference_in_theory_and_simulation(double mu, double evolved, double stationary)
    {
        RunSettings run = Expect.Paper with
        {
            Model = ModelKind.Averaged,
            Rhythm = new Rhythm(2.5, 0.0104),
            Paths = 2048,
            Duration = 500,
        };
        var prediction = new PairPrediction(run, mu, Expect.Shared);
        Assert.Equal(evolved, prediction.AntiphaseShare, 1e-3);
        Assert.Equal(stationary, prediction.StationaryAntiphaseShare, 1e-3);
        Expect.Agrees(prediction.AntiphaseShare, new CoupledRun(run, mu, Expect.Shared).AntiphaseShare);
    }
}
