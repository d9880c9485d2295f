using SisrPhase.Experiments;
using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class BatchTests
{
    private static readonly RunSettings Small = new(new Neuron(1.01, 1e-3, 0.02)) { Paths = 16, Duration = 20 };

    [Fact]
    public void There_is_room_until_a_block_is_full()
    {
        var batch = new Batch(Expect.Shared);
        List<bool> room = [];
        for (int planned = 0; planned < 4; planned++)
        {
            batch.Free(Small);
            room.Add(batch.HasRoom);
        }

        Assert.Equal([true, true, true, false], room);
    }

    [Fact]
    public void Pairs_of_other_strengths_and_neurons_share_a_block_and_keep_their_numbers()
    {
        RunSettings other = new(new Neuron(0.95, 1e-3, 0.02))
        {
            Paths = 5,
            Duration = 20,
            Step = 1e-4,
        };
        RunSettings small = Small with { Step = 1e-4, Paths = 7 };
        var batch = new Batch(Expect.Shared);
        Lazy<CoupledRun> weak = batch.Coupled(small, mu: 0.02);
        Lazy<CoupledRun> strong = batch.Coupled(other, mu: 0.3);
        Lazy<CoupledRun> delayed = batch.Coupled(small, new Coupling(0.3) { Delay = 1 });
        Assert.Equal(new CoupledRun(small, 0.02, Expect.Shared).Paths, weak.Value.Paths);
        Assert.Equal(new CoupledRun(other, 0.3, Expect.Shared).Paths, strong.Value.Paths);
        Assert.Equal(new CoupledRun(small, new Coupling(0.3) { Delay = 1 }, Expect.Shared).Paths, delayed.Value.Paths);
    }

    [Fact]
    public void One_run_s_failure_is_not_its_neighbour_s()
    {
        // Both have the same clock, so they share a block.
        var batch = new Batch(Expect.Shared);
        Lazy<CoupledRun> repelled = batch.Coupled(Small, mu: -2);
        Lazy<CoupledRun> attracted = batch.Coupled(Small, mu: 2);
        Assert.Throws<NoAnswerException>(() => repelled.Value);
        Assert.Equal(new CoupledRun(Small, 2, Expect.Shared).Density, attracted.Value.Density);
    }
}
