using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>
/// Terms compiled to a list of instructions that evaluates them at one state. Common subexpressions are computed once.
/// </summary>
internal sealed class Tape
{
    private const int MostOnStack = 512;

    // The relative step off a singular point: far above rounding, and far below any feature of a formula.
    private const double LimitStep = 1e-7;

    // A value that grows by more than this factor on coming four times closer is a pole, and has no limit.
    private const double PoleGrowth = 1.5;

    private readonly List<Instruction> all = [];
    private readonly Instruction[] varying;
    private readonly int[] results;
    private readonly Lazy<TapeCode[]> code;

    public Tape(IReadOnlyList<Term> terms)
    {
        Dictionary<Instruction, int> slots = [];
        int SlotOf(Term term, int[] operands)
        {
            int At(int place) => operands.ElementAtOrDefault(place);
            var instruction = new Instruction(term.Operation, At(0), At(1), At(2), term.Value, term.Varies);
            if (slots.TryAdd(instruction, all.Count))
            {
                all.Add(instruction with { Slot = all.Count });
            }

            return slots[instruction];
        }

        results = terms.Fold<int>(SlotOf);
        varying = [.. all.Where(instruction => instruction.Varies)];
        code = new(() => TapeEmitter.Emit(varying, results));
    }

    /// <summary>The terms at these parameters, as a function of the state and the time. Noise counts as 0.</summary>
    public Formulas Bind(IReadOnlyList<double> parameters)
    {
        double[] known = FixedValues(parameters);
        return (state, time) => WithLimits(known, state, noise: null, time);
    }

    /// <summary>About the operations in one evaluation. A function counts as several.</summary>
    public int Cost =>
        varying.Sum(step => step.Operation >= Operation.Exp || step.Operation == Operation.Power ? 12 : 1);

    /// <summary>The terms at these parameters as machine code, which allocates nothing. It serves one thread.</summary>
    public Evaluator Compile(IReadOnlyList<double> parameters)
    {
        double[] known = FixedValues(parameters);
        TapeCode[] methods = code.Value;
        return [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        (state, noise, time, values) =>
        {
            double sum = 0;
            foreach (TapeCode method in methods)
            {
                sum = method(known, state, noise, time, values);
            }

            if (!double.IsFinite(sum))
            {
                WithLimits(known, state, noise, time).CopyTo(values, 0);
            }
        };
    }

    private static bool IsSwitchedOff(double factor, double value) => factor == 0 && double.IsNaN(value);

    private static double SizeOf(double coordinate) => coordinate == 0 ? 1 : Math.Abs(coordinate);

    private double[] FixedValues(IReadOnlyList<double> parameters)
    {
        double[] known = new double[all.Count];
        foreach (Instruction step in all.Where(instruction => !instruction.Varies))
        {
            known[step.Slot] = step.Operation switch
            {
                Operation.Constant => step.Value,
                Operation.Parameter => parameters[(int)step.Value],
                _ => step.Operation.Of(known[step.A], known[step.B], known[step.C]),
            };
        }

        return known;
    }

    // A gate's rate such as v/(1 − e^(−v)) is 0/0 at one point. There it is the mean of its two sides.
    private double[] WithLimits(double[] known, double[] state, double[]? noise, double time)
    {
        double[] values = Run(known, state, noise, time);
        if (Array.TrueForAll(values, double.IsFinite))
        {
            return values;
        }

        double[] Beside(double steps)
        {
            // Each coordinate moves by its own amount, so that a difference of two moves too.
            double Moved(double value, int index) => value + (steps * LimitStep * Math.Sqrt(index + 2) * SizeOf(value));
            return Run(known, [.. state.Select(Moved)], noise, Moved(time, -1));
        }

        (double[] below, double[] above, double[] further) = (Beside(-1), Beside(1), Beside(4));
        for (int i = 0; i < values.Length; i++)
        {
            bool isPole = Math.Abs(above[i]) > PoleGrowth * Math.Abs(further[i]);
            if (!double.IsFinite(values[i]) && !isPole)
            {
                values[i] = (below[i] + above[i]) / 2;
            }
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Run(double[] known, double[] state, double[]? noise, double time)
    {
        Span<double> slots = known.Length <= MostOnStack ? stackalloc double[known.Length] : new double[known.Length];
        known.CopyTo(slots);
        foreach (ref readonly Instruction step in varying.AsSpan())
        {
            slots[step.Slot] = step.Operation switch
            {
                Operation.Variable => state[(int)step.Value],
                Operation.Time => time,
                Operation.Noise => noise?[(int)step.Value] ?? 0,

                // A stimulus that is switched off may have no value, as sin(t/period) has none for a period of 0.
                Operation.Multiply
                    when IsSwitchedOff(slots[step.A], slots[step.B]) || IsSwitchedOff(slots[step.B], slots[step.A]) =>
                    0,
                _ => step.Operation.Of(slots[step.A], slots[step.B], slots[step.C]),
            };
        }

        double[] values = new double[results.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = slots[results[i]];
        }

        return values;
    }

    /// <summary>One operation on the values in earlier slots.</summary>
    internal readonly record struct Instruction(Operation Operation, int A, int B, int C, double Value, bool Varies)
    {
        public int Slot { get; init; }
    }
}

/// <summary>The values of some formulas at a state and time.</summary>
internal delegate double[] Formulas(double[] state, double time = 0);

/// <summary>Writes the values of some formulas at a state, a value of each noise, and a time.</summary>
internal delegate void Evaluator(double[] state, double[] noise, double time, double[] values);
