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

    /// <summary>The terms as machine code for a whole block: one part finds the signals, and one the input.</summary>
    private sealed class Kernel
    {
        public const int TickLengthRow = 0;

        // The input overwrites the first signal, which has been sent by then. So a large network needs less cache.
        public const int InputRow = 1;
        public const int FirstSignalRow = 1;

        // The output is a float, and so may be exactly the ½ at which (y − ½)/(1 − e^(½ − y)) is 0/0. This factor
        // moves it off every float, by about a hundredth of their spacing.
        private const double OffGrid = 1 + (1.0 / (1 << 30));

        private readonly int variables;
        private readonly List<Term> coefficients = [];

        public Kernel(CouplingTerms terms)
        {
            (Signals, Sums) = (terms.Signals.Length, terms.Plan.Sums.Length);
            int slow = terms.Targets[0];
            variables = slow + 1;
            Sender = Compile(terms.Signals, FirstSignalRow);
            Receiver = Compile([terms.RateOf(slow, firstSum: variables)], InputRow);
            Coefficients = new Tape(coefficients);
        }

        public int Signals { get; }

        public int Sums { get; }

        public int FirstSumRow => FirstSignalRow + Math.Max(Signals, 1);

        public int FirstCoefficientRow => FirstSumRow + Sums;

        public Tape Coefficients { get; }

        public CompiledStep Sender { get; }

        public CompiledStep Receiver { get; }

        private CompiledStep Compile(Term[] formulas, int firstRow)
        {
            var code = new LaneCode(isSingle: false);
            var lowering = new Lowering(code, FirstCoefficientRow + coefficients.Count);

            // The kernel is given the outputs in place of its deviates, which are floats too.
            LaneValue output = OffGrid * code.Add(LaneOp.Deviate);
            LaneValue[] known =
            [
                .. Enumerable.Repeat(output, variables),
                .. Enumerable.Range(FirstSumRow, Sums).Select(row => code.Add(LaneOp.Held, row)),
            ];
            LaneValue middle = (code.Add(LaneOp.StepNumber) + 0.5) * code.Add(LaneOp.Held, TickLengthRow);
            foreach ((int index, LaneValue value) in lowering.Lower(formulas, known, middle).Index())
            {
                code.Add(LaneOp.Send, firstRow + index, value);
            }

            coefficients.AddRange(lowering.Coefficients);
            int heldRows = FirstCoefficientRow + coefficients.Count;
            return new CompiledStep(code, Vector512.IsHardwareAccelerated, heldRows, deviates: 0);
        }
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
            rows = new StepRows(stateRows: 0, kernel.Receiver.HeldRows, isSingle: false);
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
            Run(kernel.Sender);
            return rows.Held.Doubles(Kernel.FirstSignalRow, kernel.Signals);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInputs()
        {
            Run(kernel.Receiver);
            Population.Input.WriteRow(0, rows.Held.Doubles(Kernel.InputRow, 1));
            if (!Population.Input.IsFinite(0))
            {
                RequireFiniteInputs();
            }
        }

        protected override double NoiseFactor(int noise, int lane) => noiseAmplitudes[noise];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Run(CompiledStep part) =>
            part.RunSegment(0, rows, Population.Output.Address, TicksDone, steps: 1, Width);

        // A lane that holds no node may have any value.
        private void RequireFiniteInputs()
        {
            Population.RequireSound();
            for (int lane = 0; lane < Population.Count; lane++)
            {
                if (!float.IsFinite(Population.Input[lane]))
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
