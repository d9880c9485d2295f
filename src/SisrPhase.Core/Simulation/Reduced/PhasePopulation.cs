using System.Runtime.CompilerServices;
using SisrPhase.Model;

namespace SisrPhase.Simulation;

/// <summary>Phase oscillators, stepped by Euler–Maruyama in double precision.</summary>
internal sealed class PhasePopulation<T> : Population
    where T : struct, ILanes<T>
{
    private const int Batch = 16;

    private readonly Noise<T> noise;
    private readonly LaneRows deviates = new(Batch);
    private readonly Lane[] lanes;
    private readonly double step;

    public PhasePopulation(Oscillator[] members, double step)
        : base(members.Length)
    {
        this.step = step;
        noise = new Noise<T>([.. members.Select(member => member.Seed)]);
        lanes = [.. members.Select(member => new Lane(member, (PhaseDynamics)member.Dynamics, step))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Publish(int steps)
    {
        for (int i = 0; i < lanes.Length; i++)
        {
            ref Lane lane = ref lanes[i];
            double middle = lane.Phase + (lane.Turn / 2);
            if (lane.Profile is { } profile)
            {
                lane.Gain = step * profile.Sensitivity[profile.Cell(middle)];
            }
            else
            {
                Output[i] = (float)(middle - (Math.Tau * Math.Round(middle * (1 / Math.Tau))));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(long stepsDone, int steps)
    {
        int row = (int)(stepsDone % Batch);
        if (row == 0)
        {
            noise.Fill(deviates, Batch);
        }

        for (int i = 0; i < lanes.Length; i++)
        {
            ref Lane lane = ref lanes[i];
            double before = lane.Phase;
            lane.Phase += lane.Turn + (lane.Gain * Input[i]) + (lane.Sigma * deviates[row, i]);
            for (; lane.Phase >= lane.NextSpike; lane.NextSpike += Math.Tau)
            {
                double share = (lane.NextSpike - before) / (lane.Phase - before);
                Jumps.Add(new Jump(i, Branch.Left, (stepsDone + share) * step, null));
            }
        }
    }

    public override double Phase(int lane, int stepsAgo) => lanes[lane].Phase;

    private struct Lane
    {
        public readonly SisrPhase.Phase.PhaseProfile? Profile;
        public readonly double Turn;
        public readonly double Sigma;
        public double Gain;
        public double Phase;
        public double NextSpike;

        public Lane(Oscillator member, PhaseDynamics dynamics, double step)
        {
            Profile = dynamics.Profile;
            Turn = dynamics.Frequency * step;
            Sigma = Math.Sqrt(dynamics.Diffusion * step);
            Gain = step;
            double sensitivity = Profile?.Sensitivity[Profile.Cell(member.Phase)] ?? 0;
            Phase = member.Phase + ((member.Kick ?? 0) * sensitivity);
            double lastTurn = Math.Floor((Phase - dynamics.SpikePhase) / Math.Tau);
            NextSpike = dynamics.SpikePhase + (Math.Tau * (lastTurn + 1));
        }
    }
}
