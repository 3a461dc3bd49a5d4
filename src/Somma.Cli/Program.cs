using System.Runtime.InteropServices;
using System.Text;
using Somma.Cli;

Console.OutputEncoding = new UTF8Encoding(false);
using var interruption = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return CommandLine.Run(args, new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected, interruption.Token));

// The first signal asks the run to stop cleanly; a second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
