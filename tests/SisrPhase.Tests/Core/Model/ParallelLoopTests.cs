using SisrPhase.Model;

namespace SisrPhase.Tests.Core;

public class ParallelLoopTests
{
    [Fact]
    public void The_lowest_index_s_failure_is_thrown_though_a_higher_one_came_first()
    {
        using var higherHasFailed = new ManualResetEventSlim();
        void Body(int index)
        {
            if (index == 0)
            {
                // A busy pool may give the loop one thread, and then no higher index comes first.
                higherHasFailed.Wait(TimeSpan.FromSeconds(1));
                Thread.Sleep(20);
            }

            higherHasFailed.Set();
            throw new InvalidOperationException($"{index}");
        }

        var options = new ParallelOptions { MaxDegreeOfParallelism = 2 };
        Assert.Equal("0", Assert.Throws<InvalidOperationException>(() => options.For(2, Body)).Message);
    }
}
