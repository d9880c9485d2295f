using System.Runtime.CompilerServices;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// How one kind of node turns its single output into signals, and its sums into its single input. The output is its
/// slow variable or its phase. A kernel that is compiled with the coupling in it needs none.
/// </summary>
/// <param name="Plan">The signals and sums.</param>
internal abstract record NodeCoupling(SignalPlan Plan)
{
    /// <summary>The block of some nodes whose couplings are all of this type and plan.</summary>
    public abstract ICoupledBlock BlockOf(Population population, Oscillator[] members, StepSchedule schedule);

    /// <summary>A population that holds its input for a tick. It sends once, for the middle of each tick.</summary>
    protected abstract class Block(Population population, Oscillator[] members, StepSchedule schedule, int commonNoises)
        : ICoupledBlock
    {
        protected const int Width = LaneRows.Width;

        // The generator gives four rows at a time.
        private const int Batch = 4;

        private readonly (Noise<NativeLanes> Source, LaneRows Deviates)? common =
            commonNoises > 0
                ? (new([.. members.Select(member => member.CommonSeed)]), new(Batch * commonNoises))
                : null;
        private readonly int stepsPerTick = schedule.Tick;
        private readonly double perDeviate = 1 / Math.Sqrt(schedule.TickLength);

        public Population Population => population;

        public double[] StageTimes { get; } = [0];

        protected long TicksDone { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public ReadOnlySpan<double> Send(int stage)
        {
            population.Publish(stepsPerTick);
            return SignalsOfOutputs();
        }

        public abstract Span<double> Sums(int stage);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Receive(int stage)
        {
            SetInputs();
            if (common is var (source, deviates))
            {
                AddCommonNoise(source, deviates);
            }

            population.Advance(TicksDone * stepsPerTick, stepsPerTick);
            TicksDone++;
        }

        protected abstract ReadOnlySpan<double> SignalsOfOutputs();

        /// <summary>Sets the population's inputs from the sums.</summary>
        protected abstract void SetInputs();

        /// <summary>What multiplies a common noise's dW/dt in a lane's input, during this tick.</summary>
        protected abstract double NoiseFactor(int noise, int lane);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddCommonNoise(Noise<NativeLanes> source, LaneRows deviates)
        {
            int firstRow = (int)(TicksDone % Batch) * commonNoises;
            if (firstRow == 0)
            {
                source.Fill(deviates, Batch * commonNoises);
            }

            for (int noise = 0; noise < commonNoises; noise++)
            {
                for (int lane = 0; lane < population.Count; lane++)
                {
                    double force = perDeviate * deviates[firstRow + noise, lane];
                    population.Input[lane] += (float)(NoiseFactor(noise, lane) * force);
                }
            }
        }
    }
}
