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
