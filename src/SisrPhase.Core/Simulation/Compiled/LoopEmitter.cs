using System.Reflection;
using System.Reflection.Emit;

namespace SisrPhase.Simulation;

/// <summary>
/// Steps the lanes in the first bytes of each row, alternating between the buffers state and next. Returns the number
/// of steps taken, negated if the last one raised the alarm.
/// </summary>
internal delegate int StepLoop(
    nint state,
    nint next,
    nint held,
    nint scratch,
    nint deviates,
    long stepNumber,
    int steps,
    int bytes
);

/// <summary>
/// Writes some of a step's instructions as a method, with the loops over vectors and over steps around them.
/// </summary>
internal sealed class LoopEmitter
{
    // The places of a StepLoop's arguments. They follow a target that is not used, and spares each call a shuffle.
    private const short StateArgument = 1;
    private const short NextArgument = 2;
    private const short HeldArgument = 3;
    private const short ScratchArgument = 4;
    private const short DeviatesArgument = 5;
    private const short StepNumberArgument = 6;
    private const short StepsArgument = 7;
    private const short BytesArgument = 8;

    private const int BytesOfDeviateRow = LaneRows.Width * sizeof(float);

    private readonly DynamicMethod method;
    private readonly ILGenerator il;
    private readonly LaneCode code;
    private readonly VectorApi api;
    private readonly CarriedRows carried;
    private readonly int alarmRow;
    private readonly Dictionary<int, LocalBuilder> results = [];
    private readonly Dictionary<LaneOp, MethodInfo> methods = [];
    private readonly LocalBuilder offset;
    private readonly LocalBuilder done;
    private readonly LocalBuilder alarm;
    private readonly MethodInfo create;

    public LoopEmitter(LaneCode code, VectorApi api, CarriedRows carried, int alarmRow)
    {
        this.code = code;
        this.api = api;
        this.carried = carried;
        this.alarmRow = alarmRow;
        ParameterInfo[] parameters = typeof(StepLoop).GetMethod(nameof(StepLoop.Invoke))!.GetParameters();
        Type[] arguments = [typeof(object), .. parameters.Select(parameter => parameter.ParameterType)];
        method = new DynamicMethod("Steps", typeof(int), arguments, typeof(LoopEmitter).Module) { InitLocals = false };
        il = method.GetILGenerator();
        offset = il.DeclareLocal(typeof(nint));
        done = il.DeclareLocal(typeof(int));
        alarm = il.DeclareLocal(api.Type);
        create = api.Create;
    }

    public StepLoop Emit(IEnumerable<int> instructions, int deviatesPerStep)
    {
        (Label nextStep, Label alarmed) = (il.DefineLabel(), il.DefineLabel());
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Stloc, done);

        il.MarkLabel(nextStep);
        PushConstant(0);
        il.Emit(OpCodes.Stloc, alarm);
        EmitLoopOverVectors(instructions);
        Increase(done, 1);

        il.Emit(OpCodes.Ldloc, alarm);
        PushConstant(0);
        il.Emit(OpCodes.Call, api.AllSame);
        il.Emit(OpCodes.Brfalse, alarmed);

        SwapStates();
        il.Emit(OpCodes.Ldarg, DeviatesArgument);
        AddBytes(deviatesPerStep * BytesOfDeviateRow);
        il.Emit(OpCodes.Starg, DeviatesArgument);
        il.Emit(OpCodes.Ldloc, done);
        il.Emit(OpCodes.Ldarg, StepsArgument);
        il.Emit(OpCodes.Blt, nextStep);
        il.Emit(OpCodes.Ldloc, done);
        il.Emit(OpCodes.Ret);

        il.MarkLabel(alarmed);
        il.Emit(OpCodes.Ldloc, done);
        il.Emit(OpCodes.Neg);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<StepLoop>(target: typeof(StepLoop));
    }

    private static short ArgumentOf(CarriedRow row) => row.IsScratch ? ScratchArgument : HeldArgument;

    private void EmitLoopOverVectors(IEnumerable<int> instructions)
    {
        Label nextVector = il.DefineLabel();
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Stloc, offset);
        il.MarkLabel(nextVector);
        foreach (int place in instructions)
        {
            EmitInstruction(place, code.Instructions[place]);
        }

        Increase(offset, api.Bytes);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldarg, BytesArgument);
        il.Emit(OpCodes.Conv_I);
        il.Emit(OpCodes.Blt, nextVector);
    }

    private void EmitInstruction(int place, LaneInstruction instruction)
    {
        switch (instruction.Op)
        {
            case LaneOp.Store:
                Store(NextArgument, instruction.Number, instruction.A);
                return;
            case LaneOp.Send:
                Store(HeldArgument, instruction.Number, instruction.A);
                return;
            case LaneOp.Alarm:
                Store(HeldArgument, alarmRow, instruction.A);
                il.Emit(OpCodes.Ldloc, alarm);
                Push(instruction.A);
                Call(LaneOp.Or, operands: 2);
                il.Emit(OpCodes.Stloc, alarm);
                return;
            case LaneOp.ShiftLeft or LaneOp.ShiftRight:
                PushShifted(instruction);
                break;
            case LaneOp.Call:
                PushLaneByLane(instruction);
                break;
            default:
                instruction.Operands.ToList().ForEach(Push);
                Call(instruction.Op, instruction.Operands.Count());
                break;
        }

        results[place] = il.DeclareLocal(api.Type);
        il.Emit(OpCodes.Stloc, results[place]);
        if (carried.Of(place) is { } kept)
        {
            Store(ArgumentOf(kept), kept.Row, place);
        }
    }

    private void Push(int place)
    {
        LaneInstruction instruction = code.Instructions[place];
        switch (instruction.Op)
        {
            case LaneOp.Constant:
                PushConstant(BitConverter.Int64BitsToDouble(instruction.Number));
                break;
            case LaneOp.State:
                Load(StateArgument, instruction.Number);
                break;
            case LaneOp.Held:
                Load(HeldArgument, instruction.Number);
                break;
            case LaneOp.Deviate:
                PushDeviate((int)instruction.Number);
                break;
            case LaneOp.StepNumber:
                PushStepNumber();
                break;
            case var _ when results.TryGetValue(place, out LocalBuilder? result):
                il.Emit(OpCodes.Ldloc, result);
                break;
            default:
                CarriedRow kept = carried.Of(place)!.Value;
                Load(ArgumentOf(kept), kept.Row);
                break;
        }
    }

    private void PushConstant(double value)
    {
        il.Emit(OpCodes.Ldc_R8, value);
        Broadcast();
    }

    private void PushStepNumber()
    {
        il.Emit(OpCodes.Ldarg, StepNumberArgument);
        il.Emit(OpCodes.Ldloc, done);
        il.Emit(OpCodes.Conv_I8);
        il.Emit(OpCodes.Add);
        Broadcast();
    }

    private void Broadcast()
    {
        il.Emit(code.IsSingle ? OpCodes.Conv_R4 : OpCodes.Conv_R8);
        il.Emit(OpCodes.Call, create);
    }

    // In double precision a vector takes half a vector of floats.
    private void PushDeviate(int source)
    {
        il.Emit(OpCodes.Ldarg, DeviatesArgument);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(code.IsSingle ? OpCodes.Ldc_I4_0 : OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Shr_Un);
        il.Emit(OpCodes.Add);
        AddBytes(source * BytesOfDeviateRow);
        il.Emit(OpCodes.Ldobj, api.OfFloats);
        if (!code.IsSingle)
        {
            il.Emit(OpCodes.Call, api.Widen);
        }
    }

    private void PushShifted(LaneInstruction shift)
    {
        Push(shift.A);
        il.Emit(OpCodes.Call, api.AsBits);
        il.Emit(OpCodes.Ldc_I4, (int)shift.Number);
        il.Emit(OpCodes.Call, api.Shift(shift.Op));
        il.Emit(OpCodes.Call, api.FromBits);
    }

    private void PushLaneByLane(LaneInstruction call)
    {
        Store(ScratchArgument, CarriedRows.CallRow, call.A);
        Store(ScratchArgument, CarriedRows.CallRow + 1, call.B);
        PushAddress(ScratchArgument, CarriedRows.CallRow);
        PushAddress(ScratchArgument, CarriedRows.CallRow + 1);
        il.Emit(OpCodes.Ldc_I4, api.Bytes / api.ElementBytes);
        il.Emit(OpCodes.Ldc_I4, (int)call.Number);
        il.Emit(OpCodes.Call, api.LaneByLane);
        Load(ScratchArgument, CarriedRows.CallRow);
    }

    private void Call(LaneOp op, int operands)
    {
        if (!methods.TryGetValue(op, out MethodInfo? found))
        {
            found = methods[op] = api.For(op, operands);
        }

        il.Emit(OpCodes.Call, found);
    }

    private void Load(short argument, long row)
    {
        PushAddress(argument, row);
        il.Emit(OpCodes.Ldobj, api.Type);
    }

    private void Store(short argument, long row, int place)
    {
        PushAddress(argument, row);
        Push(place);
        il.Emit(OpCodes.Stobj, api.Type);
    }

    private void PushAddress(short argument, long row)
    {
        il.Emit(OpCodes.Ldarg, argument);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Add);
        AddBytes((int)row * LaneRows.Width * api.ElementBytes);
    }

    private void SwapStates()
    {
        il.Emit(OpCodes.Ldarg, StateArgument);
        il.Emit(OpCodes.Ldarg, NextArgument);
        il.Emit(OpCodes.Starg, StateArgument);
        il.Emit(OpCodes.Starg, NextArgument);
    }

    private void Increase(LocalBuilder counter, int amount)
    {
        il.Emit(OpCodes.Ldloc, counter);
        AddBytes(amount);
        il.Emit(OpCodes.Stloc, counter);
    }

    private void AddBytes(int count)
    {
        il.Emit(OpCodes.Ldc_I4, count);
        il.Emit(OpCodes.Add);
    }
}
