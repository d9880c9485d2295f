using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace SisrPhase.Cli.Storage;

/// <summary>
/// Names the process that holds something in a result folder. File locks do not work on every file system.
/// </summary>
internal static class Owner
{
    // Containers on one host may share its name but have separate process ids, so the PID namespace is included.
    private static readonly string Machine = Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes(Environment.MachineName + new FileInfo("/proc/self/ns/pid").LinkTarget))
    )[..12];

    public static string Ours { get; } = $"{Machine}-{Environment.ProcessId}";

    /// <summary>Whether an owner has ended or, if this machine cannot know, has written nothing for too long.</summary>
    public static bool IsGone(string owner, FileSystemInfo held, TimeSpan longestSilence) =>
        !(IsAlive(owner) ?? DateTime.UtcNow - held.LastWriteTimeUtc < longestSilence);

    // Whether the process that the text starts with still runs, or null if it belongs to another machine.
    private static bool? IsAlive(string owner)
    {
        if (
            owner.Split('-') is not [string machine, string number, ..]
            || machine != Machine
            || !int.TryParse(number, out int id)
        )
        {
            return null;
        }

        try
        {
            using var process = Process.GetProcessById(id);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
