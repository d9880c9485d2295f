using System.Reflection.Emit;

namespace SisrPhase.Equations;

/// <summary>Writes a tape's values, and returns their sum, which is not finite if any of them is not.</summary>
internal delegate double TapeCode(double[] known, double[] state, double[] noise, double time, double[] values);

/// <summary>Turns a tape into a method for one state, which is ten times as fast as interpreting it.</summary>
internal static class TapeEmitter
{
    // The runtime does not optimise a method with many more locals, and refuses one with 65,536.
    private const int MostInstructions = 20_000;

    private static readonly Dictionary<Operation, OpCode> Arithmetic = new()
    {
        [Operation.Add] = OpCodes.Add,
        [Operation.Subtract] = OpCodes.Sub,
        [Operation.Multiply] = OpCodes.Mul,
        [Operation.Divide] = OpCodes.Div,
    };

    /// <summary>Null if the tape is too long.</summary>
    public static TapeCode? Emit(Tape.Instruction[] varying, int[] results)
    {
        if (varying.Length > MostInstructions)
        {
            return null;
        }

        Type[] arguments = [typeof(double[]), typeof(double[]), typeof(double[]), typeof(double), typeof(double[])];
        var method = new DynamicMethod("Tape", typeof(double), arguments, typeof(Tape).Module, skipVisibility: true);
        ILGenerator il = method.GetILGenerator();
        Dictionary<int, LocalBuilder> locals = [];
        foreach (Tape.Instruction step in varying)
        {
            PushResult(il, locals, step);
            locals[step.Slot] = il.DeclareLocal(typeof(double));
            il.Emit(OpCodes.Stloc, locals[step.Slot]);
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
