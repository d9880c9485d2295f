using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>Writes a tape's values, and returns their sum, which is not finite if any of them is not.</summary>
internal delegate double TapeCode(double[] known, double[] state, double[] noise, double time, double[] values);

/// <summary>Turns a tape into a method for one state, which is ten times as fast as interpreting it.</summary>
internal static class TapeEmitter
{
    // The runtime does not optimise a much longer method, so a long tape is cut into several.
    private const int LongestMethod = 500;

    private const double NearlyZero = 2.23e-15;

    private static readonly Dictionary<Operation, OpCode> Arithmetic = new()
    {
        [Operation.Add] = OpCodes.Add,
        [Operation.Subtract] = OpCodes.Sub,
        [Operation.Multiply] = OpCodes.Mul,
    };

    /// <summary>
    /// Its methods, in order. They hand values on in the array of known ones, and the last writes the results.
    /// </summary>
    public static TapeCode[] Emit(Tape.Instruction[] varying, int[] results)
    {
        Tape.Instruction[][] parts = [.. varying.Chunk(LongestMethod).DefaultIfEmpty([])];
        IEnumerable<int> FromOutside(Tape.Instruction[] part, int index) =>
            part.SelectMany(step => new[] { step.A, step.B, step.C })
                .Concat(index == parts.Length - 1 ? results : [])
                .Except(part.Select(step => step.Slot));

        HashSet<int> handedOn = [.. parts.SelectMany(FromOutside)];
        return [.. parts.Select((part, index) => Emit(part, index == parts.Length - 1 ? results : [], handedOn))];
    }

    private static TapeCode Emit(Tape.Instruction[] varying, int[] results, HashSet<int> handedOn)
    {
        Type[] arguments = [typeof(double[]), typeof(double[]), typeof(double[]), typeof(double), typeof(double[])];
        var method = new DynamicMethod("Tape", typeof(double), arguments, typeof(Tape).Module, skipVisibility: true);
        ILGenerator il = method.GetILGenerator();
        Dictionary<int, LocalBuilder> locals = [];
        foreach (Tape.Instruction step in varying)
        {
            PushResult(il, locals, step);
            locals[step.Slot] = il.DeclareLocal(typeof(double));
            il.Emit(OpCodes.Stloc, locals[step.Slot]);
            if (handedOn.Contains(step.Slot))
            {
                il.Emit(OpCodes.Ldarg_0);
                il.Emit(OpCodes.Ldc_I4, step.Slot);
                il.Emit(OpCodes.Ldloc, locals[step.Slot]);
                il.Emit(OpCodes.Stelem_R8);
            }
        }

        il.Emit(OpCodes.Ldc_R8, 0.0);
        foreach ((int index, int slot) in results.Index())
        {
            il.Emit(OpCodes.Ldarg_S, (byte)4);
            il.Emit(OpCodes.Ldc_I4, index);
            PushSlot(il, locals, slot);
            il.Emit(OpCodes.Stelem_R8);
            PushSlot(il, locals, slot);
            il.Emit(OpCodes.Add);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<TapeCode>();
    }

    private static void PushResult(ILGenerator il, Dictionary<int, LocalBuilder> locals, Tape.Instruction step)
    {
        if (step.Operation is Operation.Variable or Operation.Noise)
        {
            PushElement(il, step.Operation == Operation.Variable ? OpCodes.Ldarg_1 : OpCodes.Ldarg_2, (int)step.Value);
        }
        else if (step.Operation == Operation.Time)
        {
            il.Emit(OpCodes.Ldarg_3);
        }
        else if (step.Operation == Operation.Divide)
        {
            PushSlot(il, locals, step.A);
            PushSlot(il, locals, step.B);
            il.Emit(OpCodes.Call, new Func<double, double, double>(Quotient).Method);
        }
        else if (Arithmetic.TryGetValue(step.Operation, out OpCode instruction))
        {
            PushSlot(il, locals, step.A);
            PushSlot(il, locals, step.B);
            il.Emit(instruction);
        }
        else
        {
            il.Emit(OpCodes.Ldc_I4, (int)step.Operation);
            Array.ForEach([step.A, step.B, step.C], slot => PushSlot(il, locals, slot));
            il.Emit(OpCodes.Call, typeof(Operations).GetMethod(nameof(Operations.Of))!);
        }
    }

    // Files rely on XPPAUT's finite quotient by 0, as in a stimulus with no amplitude and no period. 0/0 gets its
    // limit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Quotient(double dividend, double divisor) =>
        dividend / (divisor == 0 && dividend != 0 ? NearlyZero : divisor);

    private static void PushSlot(ILGenerator il, Dictionary<int, LocalBuilder> locals, int slot)
    {
        if (locals.TryGetValue(slot, out LocalBuilder? local))
        {
            il.Emit(OpCodes.Ldloc, local);
        }
        else
        {
            PushElement(il, OpCodes.Ldarg_0, slot);
        }
    }

    private static void PushElement(ILGenerator il, OpCode array, int index)
    {
        il.Emit(array);
        il.Emit(OpCodes.Ldc_I4, index);
        il.Emit(OpCodes.Ldelem_R8);
    }
}
