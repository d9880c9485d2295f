namespace SisrPhase.Tests.Draws;

/// <summary>Cells whose trains are irregular or uneven. Without coupling, R is what chance gives.</summary>
internal static class SpikingNetworks
{
    public static Draw? Independent(Sampler random)
    {
        Problem? cell = random.Variant(4) switch
        {
            0 => LeakyIntegrator.Sample(random),
            1 => Rotator.Sample(random),
            _ => PerfectIntegrator.Sample(random),
        };
        return cell is null ? null : Uncoupled(cell, (int)random.LogUniform(60, random.Mild ? 120 : 600), random);
    }

    /// <summary>Noisy ones or Hindmarsh and Rose's. Strong gap junctions make the latter fire as one.</summary>
    public static Draw? Bursters(Sampler random)
    {
        int size = (int)random.LogUniform(40, random.Mild ? 64 : 300);
        if (random.Variant(2) == 0)
        {
            return Uncoupled(NoisyBurster.Sample(random), size, random);
        }

        if (NoiselessCycle.HindmarshRose(random.Uniform(1.5, 3), random.LogUniform(0.002, 0.01)) is not { } cell)
        {
            return null;
        }

        var joined = new NetworkProblem(cell, (int)random.Uniform(2, 9), Order: 1)
        {
            Mu = random.Uniform(1.5, 3),
            Coupling = [("x", "x_pre-x")],
        };
        return random.Chance(0.5) ? Uncoupled(cell, size, random) : joined.Disguised(random);
    }

    private static Draw Uncoupled(Problem cell, int size, Sampler random) =>
        new NetworkProblem(cell, size, NetworkProblem.Chance(size)).Disguised(random);
}
