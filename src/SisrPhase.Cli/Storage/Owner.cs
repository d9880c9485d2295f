using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace SisrPhase.Cli.Storage;

/// <summary>
/// Names the process that holds something in a result folder. File locks do not work on every file system.
/// </summary>
internal static class Owner
{
    // Containers on one host may share its name, but number their processes apart.
    private static readonly string Machine = Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes(Environment.MachineName + new FileInfo("/proc/self/ns/pid").LinkTarget))
    )[..12];

    public static string Ours { get; } = $"{Machine}-{Environment.ProcessId}";

    /// <summary>Whether the owner that a text starts with still runs. Null if this machine cannot know.</summary>
    public static bool? IsAlive(string owner)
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
