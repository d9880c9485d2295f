using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Simulation;

/// <summary>Phase oscillators, stepped by Euler–Maruyama in double precision.</summary>
internal sealed class PhasePopulation<T> : Population
    where T : struct, ILanes<T>
{
    private const int Batch = 16;
    private const int Width = LaneRows.Width;

    private readonly Noise<T> noise;
    private readonly LaneRows deviates = new(Batch);
    private readonly double step;

    // Null where the input adds to dθ/dt directly.
    private readonly PhaseProfile[]? profiles;

    // A step adds advance + inputFactor · input + sigma · N(0, 1) to a lane's phase.
    private readonly double[] phase = new double[Width];
    private readonly double[] advance = new double[Width];
    private readonly double[] inputFactor = new double[Width];
    private readonly double[] sigma = new double[Width];
    private readonly double[] nextSpike = [.. Enumerable.Repeat(double.PositiveInfinity, Width)];

    public PhasePopulation(Oscillator[] members, double step)
        : base(members.Length)
    {
        this.step = step;
        noise = new Noise<T>([.. members.Select(member => member.Seed)]);
        PhaseDynamics[] models = [.. members.Select(member => (PhaseDynamics)member.Dynamics)];
        profiles = models[0].Profile is null ? null : [.. models.Select(model => model.Profile!)];
        foreach ((int lane, PhaseDynamics model) in models.Index())
        {
            advance[lane] = model.Frequency * step;
            sigma[lane] = Math.Sqrt(model.Diffusion * step);
            inputFactor[lane] = step;
            double sensitivity = model.Profile?.Sensitivity[model.Profile.Cell(members[lane].Phase)] ?? 0;
            phase[lane] = members[lane].Phase + ((members[lane].Kick ?? 0) * sensitivity);
            double lastTurn = Math.Floor((phase[lane] - model.SpikePhase) / Math.Tau);
            nextSpike[lane] = model.SpikePhase + (Math.Tau * (lastTurn + 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Publish(int steps)
    {
        if (profiles is not null)
        {
            for (int lane = 0; lane < profiles.Length; lane++)
            {
                int cell = profiles[lane].Cell(phase[lane] + (advance[lane] / 2));
                inputFactor[lane] = step * profiles[lane].Sensitivity[cell];
            }

            return;
        }

        // A float holds the phase well only within one turn.
        Span<double> wrapped = stackalloc double[Width];
        for (int lane = 0; lane < Count; lane += Vector<double>.Count)
        {
            Vector<double> middle = At(phase, lane) + (0.5 * At(advance, lane));
            (middle - (Math.Tau * Vector.Round(1 / Math.Tau * middle))).CopyTo(wrapped[lane..]);
        }

        Output.WriteRow(0, wrapped);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(long stepsDone, int steps)
    {
        int row = (int)(stepsDone % Batch);
        if (row == 0)
        {
            noise.Fill(deviates, Batch);
        }

        Span<double> inputs = stackalloc double[Width];
        Span<double> normals = stackalloc double[Width];
        Input.ReadRow(0, inputs);
        deviates.ReadRow(row, normals);
        for (int first = 0; first < Count; first += Vector<double>.Count)
        {
            Vector<double> drift = At(advance, first) + (At(inputFactor, first) * At(inputs, first));
            Vector<double> before = At(phase, first);
            Vector<double> after = before + (drift + (At(sigma, first) * At(normals, first)));
            after.CopyTo(phase, first);
            if (Vector.GreaterThanOrEqualAny(after, At(nextSpike, first)))
            {
                RecordSpikes(first, before, stepsDone);
            }
        }
    }

    public override double Phase(int lane, int stepsAgo) => phase[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> At(Span<double> row, int lane) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(row), (nuint)lane);

    private void RecordSpikes(int first, Vector<double> before, long stepsDone)
    {
        for (int lane = first; lane < Math.Min(first + Vector<double>.Count, Count); lane++)
        {
            double start = before[lane - first];
            for (; phase[lane] >= nextSpike[lane]; nextSpike[lane] += Math.Tau)
            {
                double share = (nextSpike[lane] - start) / (phase[lane] - start);
                Jumps.Add(new Jump(lane, Branch.Left, (stepsDone + share) * step, null));
            }
        }
    }
}
