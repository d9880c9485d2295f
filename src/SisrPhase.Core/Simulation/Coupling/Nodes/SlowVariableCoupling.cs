using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SisrPhase.Equations;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Simulation;

/// <summary>A coupling that reads and drives only the slow variable, which changes little within a tick.</summary>
/// <param name="Terms">The coupling.</param>
/// <param name="Parameters">The node's values of the parameters in those terms.</param>
/// <param name="NoiseAmplitudes">√D of each common noise.</param>
internal sealed record SlowVariableCoupling(CouplingTerms Terms, double[] Parameters, double[] NoiseAmplitudes)
    : NodeCoupling(Terms.Plan)
{
    private static readonly ConditionalWeakTable<CouplingTerms, Kernel> Kernels = [];

    public override ICoupledBlock BlockOf(Population population, Oscillator[] members, StepSchedule schedule) =>
        new Compiled(
            population,
            members,
            schedule,
            Kernels.GetValue(Terms, terms => new Kernel(terms)),
            NoiseAmplitudes
        );

    /// <summary>
    /// The terms as machine code for a whole block. Its first segment finds the signals, and its second the input.
    /// </summary>
    private sealed class Kernel
    {
        public const int TickLengthRow = 0;
        public const int InputRow = 1;
        public const int FirstSignalRow = 2;

        // The output is a float, and so may be exactly the ½ at which (y − ½)/(1 − e^(½ − y)) is 0/0. This factor moves
        // it off every float, by a sixtieth of their spacing.
        private const double OffGrid = 1 + (1.0 / (1 << 30));

        public Kernel(CouplingTerms terms)
        {
            (Signals, Sums) = (terms.Signals.Length, terms.Plan.Sums.Length);
            var code = new LaneCode(isSingle: false);
            var lowering = new Lowering(code, FirstCoefficientRow);

            // The kernel is given the outputs in place of its deviates, which are floats too.
            int slow = terms.Targets[0];
            LaneValue[] state = [.. Enumerable.Repeat(OffGrid * code.Add(LaneOp.Deviate), slow + 1)];
            LaneValue middle = (code.Add(LaneOp.StepNumber) + 0.5) * code.Add(LaneOp.Held, TickLengthRow);
            foreach ((int signal, LaneValue value) in lowering.Lower(terms.Signals, state, middle).Index())
            {
                code.Add(LaneOp.Send, FirstSignalRow + signal, value);
            }

            code.Pause();
            IEnumerable<LaneValue> sums = Enumerable.Range(FirstSumRow, Sums).Select(row => code.Add(LaneOp.Held, row));
            LaneValue input = lowering.Lower([terms.RateOf(slow, firstSum: state.Length)], [.. state, .. sums], middle)[
                0
            ];
            code.Add(LaneOp.Send, InputRow, input);

            // 0 times a value that is not finite is NaN.
            (0 * input).Do(LaneOp.Same, code.Constant(0)).Do(LaneOp.Not).Do(LaneOp.Alarm);
            Term[] coefficients = lowering.Coefficients;
            Coefficients = new Tape(coefficients);
            int heldRows = FirstCoefficientRow + coefficients.Length;
            Step = new CompiledStep(code, Vector512.IsHardwareAccelerated, heldRows, deviates: 0);
        }

        public int Signals { get; }

        public int Sums { get; }

        public int FirstSumRow => FirstSignalRow + Signals;

        public int FirstCoefficientRow => FirstSumRow + Sums;

        public Tape Coefficients { get; }

        public CompiledStep Step { get; }
    }

    private sealed class Compiled : Block
    {
        private readonly Kernel kernel;
        private readonly StepRows rows;
        private readonly double[] noiseAmplitudes;
        private readonly double tickLength;

        public Compiled(
            Population population,
            Oscillator[] members,
            StepSchedule schedule,
            Kernel kernel,
            double[] noiseAmplitudes
        )
            : base(population, members, schedule, noiseAmplitudes.Length)
        {
            (this.kernel, this.noiseAmplitudes, tickLength) = (kernel, noiseAmplitudes, schedule.TickLength);
            rows = new StepRows(stateRows: 0, kernel.Step.HeldRows, isSingle: false);
            for (int lane = 0; lane < Width; lane++)
            {
                var node = (SlowVariableCoupling)members[Math.Min(lane, members.Length - 1)].Coupling!;
                rows.Held.Write(lane, kernel.Coefficients.Bind(node.Parameters)([]), kernel.FirstCoefficientRow);
                rows.Held[Kernel.TickLengthRow, lane] = tickLength;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override Span<double> Sums(int stage) => rows.Held.Doubles(kernel.FirstSumRow, kernel.Sums);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override ReadOnlySpan<double> SignalsOfOutputs()
        {
            Run(segment: 0);
            return rows.Held.Doubles(Kernel.FirstSignalRow, kernel.Signals);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInputs()
        {
            if (Run(segment: 1) < 0)
            {
                RequireFiniteInputs();
            }

            Population.Input.WriteRow(0, rows.Held.Doubles(Kernel.InputRow, 1));
        }

        protected override double NoiseFactor(int noise, int lane) => noiseAmplitudes[noise];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int Run(int segment) =>
            kernel.Step.RunSegment(segment, rows, Population.Output.Address, TicksDone, steps: 1, Width);

        // The alarm may also come from a lane that holds no node.
        private void RequireFiniteInputs()
        {
            Population.RequireSound();
            for (int lane = 0; lane < Population.Count; lane++)
            {
                if (!double.IsFinite(rows.Held[Kernel.InputRow, lane]))
                {
                    throw new NoAnswerException(
                        Invariant($"The coupling had no finite value at t = {TicksDone * tickLength:G4}."),
                        $"Keep its formula within its domain, as by sqrt(max(y,0)) for sqrt(y)."
                    );
                }
            }
        }
    }
}
