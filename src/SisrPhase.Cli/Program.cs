using System.Runtime.InteropServices;
using SisrPhase.Cli.Commands;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;

using var stop = new CancellationTokenSource();
var terminal = new Terminal(Console.Out, Console.Error, () => !Console.IsErrorRedirected);
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return (int)CommandLine.Run(args, new Invocation(terminal, stop.Token));

// Simulations stop within a tick. Work that does not look at the token, such as drawing, is given a second.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    stop.Cancel();
    new Thread(() =>
    {
        Thread.Sleep(1000);
        lock (ResultFolder.CommitGate)
        {
            Staging.DisposeAll();
            terminal.Note($"sisr: {CommandLine.Explain(new OperationCanceledException()).Message}");
            Environment.Exit((int)ExitCode.Interrupted);
        }
    })
    { IsBackground = true }.Start();
}
