using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>The deviates of a block's next steps: for each step, a row for each source.</summary>
internal sealed class KernelNoise
{
    // So many rows of deviates fill 16 KiB, and stay in the first-level cache.
    private const int DeviateRows = 64;

    private readonly int sources;
    private readonly int commonSources;
    private readonly int batch;
    private readonly LaneRows deviates;
    private readonly IDeviates? own;
    private readonly (IDeviates Source, LaneRows Rows)? common;

    // The steps whose deviates are used up.
    private int used;

    public KernelNoise(OdeDynamics dynamics, Oscillator[] members, Func<Seed[], int, IDeviates> newNoise)
    {
        sources = dynamics.System.Model.NoiseSources;

        // The generator gives four rows at a time. Coupled blocks take turns, and so share the cache.
        int fours = dynamics.Coupling is null ? Math.Max(DeviateRows / 4 / Math.Max(sources, 1), 1) : 1;
        used = batch = sources == 0 ? int.MaxValue : 4 * fours;

        // A vector of doubles reads half a vector past the last row.
        deviates = new LaneRows((batch * sources) + 1);
        own = sources == 0 || dynamics.IsQuiet ? null : newNoise([.. members.Select(member => member.Seed)], sources);
        commonSources = dynamics.Coupling is null ? 0 : dynamics.System.Model.CommonSources;
        if (commonSources > 0)
        {
            common = (
                newNoise([.. members.Select(member => member.CommonSeed)], commonSources),
                new LaneRows(batch * commonSources)
            );
        }
    }

    /// <summary>The steps for which there are deviates from <see cref="Next"/> on.</summary>
    public int StepsLeft => batch - used;

    /// <summary>Where the next step's rows are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint Next()
    {
        if (used == batch)
        {
            Refill();
        }

        return deviates.Address + (used * sources * LaneRows.Width * sizeof(float));
    }

    public void Use(int steps) => used += steps;

    public float OfLastStep(int source, int lane) => deviates[((used - 1) * sources) + source, lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refill()
    {
        used = 0;
        own?.Fill(deviates, batch * sources);
        if (common is not var (shared, rows))
        {
            return;
        }

        shared.Fill(rows, batch * commonSources);
        for (int row = 0; row < batch * commonSources; row++)
        {
            (int step, int source) = Math.DivRem(row, commonSources);
            rows.Row(row).CopyTo(deviates.Row(((step + 1) * sources) - commonSources + source));
        }
    }
}
